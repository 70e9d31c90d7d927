package org.perm2vec.internal.io;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.BadInputException;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.format.Mat5Reader;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Source;
import us.hebi.matlab.mat.types.Sources;
import us.hebi.matlab.mat.types.Sparse;
import us.hebi.matlab.mat.types.Struct;

/** A MATLAB file of version 5 to 7. The format is compressed, so a variable is held in memory. */
record Mat5File(String source, Path file, Wanted wanted) {
    private static final Set<MatlabType> NOT_NUMERIC = EnumSet.of(
            MatlabType.Cell,
            MatlabType.Structure,
            MatlabType.Object,
            MatlabType.Character,
            MatlabType.Function,
            MatlabType.Opaque);
    private static final int MAX_DEPTH = 8;

    /**
     * A struct does not show its fields until it is loaded, so none is loaded if the wanted array stands outside them.
     */
    List<Variable> variables(@Nullable String named) {
        List<Variable> variables = new ArrayList<>();
        List<String> structs = new ArrayList<>();
        load("", header -> {
            String name = header.getName();
            if (header.getType() == MatlabType.Structure) {
                structs.add(name);
            } else if (!NOT_NUMERIC.contains(header.getType())) {
                variables.add(new Variable(name, shape(header.getDimensions()), () -> table(name, load(name))));
            }
            return false;
        });
        if (!wanted.isOutsideStructs(variables, named)) {
            structs.stream()
                    .filter(name -> named == null
                            || named.startsWith(name + ".")
                            || structs.stream().noneMatch(one -> named.startsWith(one + ".")))
                    .forEach(name -> addFields(name, load(name), variables, 0));
        }
        return variables;
    }

    private Array load(String name) {
        return load(": " + name, header -> header.getName().equals(name)).getArray(name);
    }

    private void addFields(String name, Array array, List<Variable> variables, int depth) {
        if (array instanceof Matrix) {
            variables.add(new Variable(name, shape(array.getDimensions()), () -> table(name, array)));
        } else if (array instanceof Struct struct && struct.getNumElements() == 1 && depth < MAX_DEPTH) {
            struct.getFieldNames()
                    .forEach(field -> addFields(name + "." + field, struct.get(field), variables, depth + 1));
        }
    }

    private static long[] shape(int[] dimensions) {
        return Arrays.stream(dimensions).asLongStream().toArray();
    }

    private MatFile load(String what, Mat5Reader.EntryFilter filter) {
        try (Source in = Sources.openStreamingFile(file.toFile())) {
            return Mat5.newReader(in).setEntryFilter(filter).readMat();
        } catch (IOException | RuntimeException | StackOverflowError e) {
            throw damaged(e);
        } catch (OutOfMemoryError e) {
            throw new BadInputException(
                    source + what
                            + " is damaged or does not fit in memory; name the array that you mean by adding :NAME to the file's name,"
                            + " or save it as .npy, which is streamed",
                    e);
        }
    }

    private BadInputException damaged(Throwable cause) {
        return cause instanceof BadInputException ours
                ? ours
                : new BadInputException(Variable.damagedMatFile(source), cause);
    }

    private Table table(String name, Array array) {
        if (!(array instanceof Matrix matrix) || matrix.isComplex()) {
            throw Variable.complex(source, name);
        }
        if (!(matrix instanceof Sparse sparse)) {
            return new Full(this, matrix, matrix.getNumRows(), matrix.getNumCols());
        }
        MemoryTable table = new MemoryTable(source, matrix.getNumRows(), matrix.getNumCols(), wanted.mostValues());
        try {
            sparse.forEach((row, column, real, _) -> table.add(row, column, real));
        } catch (RuntimeException e) {
            throw damaged(e);
        }
        return table;
    }

    private record Full(Mat5File file, Matrix matrix, long rows, long columns) implements Table {
        @Override
        public void values(long first, int count, float[] out) {
            try {
                for (int i = 0; i < count; i++) {
                    out[i] = matrix.getFloat((int) ((first + i) / columns), (int) ((first + i) % columns));
                }
            } catch (RuntimeException e) {
                throw file.damaged(e);
            }
        }

        @Override
        public void close() throws IOException {
            matrix.close();
        }
    }
}

package org.perm2vec.internal.io;

import static org.perm2vec.internal.base.BadInputException.require;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.BadInputException;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Source;
import us.hebi.matlab.mat.types.Sources;
import us.hebi.matlab.mat.types.Sparse;

/** One variable of a MATLAB version 5 file, dense or sparse. The format is compressed, so it is held in memory. */
final class MatTable implements Table {
    private static final Set<MatlabType> NOT_NUMERIC = EnumSet.of(
            MatlabType.Cell,
            MatlabType.Structure,
            MatlabType.Object,
            MatlabType.Character,
            MatlabType.Function,
            MatlabType.Opaque);

    private final String source;
    private final Matrix matrix;

    /**
     * Takes the variable that the user named; or else the one with a usual name; or else the only array.
     *
     * @param checkShape sees the rows and columns before the values are loaded
     */
    MatTable(
            String source,
            Path file,
            @Nullable String variable,
            List<String> usualNames,
            BiConsumer<Long, Long> checkShape)
            throws IOException {
        this.source = source;
        Map<String, int[]> shapes = new LinkedHashMap<>();
        load(file, shapes, "");
        List<String> arrays = shapes.keySet().stream()
                .filter(name -> Arrays.stream(shapes.get(name)).anyMatch(size -> size > 1))
                .toList();
        String name = variable != null
                ? variable
                : usualNames.stream()
                        .flatMap(usual -> arrays.stream().filter(usual::equalsIgnoreCase))
                        .findFirst()
                        .orElse(arrays.size() == 1 ? arrays.getFirst() : "");
        int[] shape = shapes.get(name);
        if (shape == null) {
            throw new BadInputException(source
                    + (variable != null
                            ? " has no numeric variable " + Fields.quote(variable)
                            : " has no variable named " + usualNames.getFirst())
                    + (arrays.isEmpty()
                            ? ", nor any other array; it may be truncated"
                            : "; choose one of " + arrays + " by adding :NAME to the file's name"));
        }
        require(shape.length == 2, source + ": " + name + " has " + shape.length + " dimensions; reshape it to two");
        checkShape.accept((long) shape[0], (long) shape[1]);
        Array array = load(file, shapes, name).getArray(name);
        if (!(array instanceof Matrix real) || real.isComplex()) {
            throw new BadInputException(source + ": " + name + " is not a real matrix; save real(" + name + ")");
        }
        matrix = real;
    }

    /** Notes the shape of every numeric variable, and loads the one named. */
    private MatFile load(Path file, Map<String, int[]> shapes, String wanted) {
        try (Source in = Sources.openStreamingFile(file.toFile())) {
            return Mat5.newReader(in)
                    .setEntryFilter(header -> {
                        if (!NOT_NUMERIC.contains(header.getType())) {
                            shapes.put(header.getName(), header.getDimensions());
                        }
                        return !wanted.isEmpty() && header.getName().equals(wanted);
                    })
                    .readMat();
        } catch (IOException | RuntimeException e) {
            throw damaged(e);
        } catch (OutOfMemoryError e) {
            throw new BadInputException(
                    source + " is damaged or does not fit in memory; .npy files are streamed, so save it as one", e);
        }
    }

    private BadInputException damaged(Exception cause) {
        return new BadInputException(source + " is a truncated or damaged MATLAB file; copy or save it again", cause);
    }

    @Override
    public long rows() {
        return matrix.getNumRows();
    }

    @Override
    public long columns() {
        return matrix.getNumCols();
    }

    @Override
    public void read(long first, int count, float[] out) {
        int width = matrix.getNumCols();
        try {
            if (matrix instanceof Sparse sparse) {
                Arrays.fill(out, 0, count * width, 0);
                sparse.forEach((row, column, real, _) -> {
                    if (row >= first && row < first + count) {
                        out[(int) (row - first) * width + column] = (float) real;
                    }
                });
                return;
            }
            for (int i = 0; i < count * width; i++) {
                out[i] = matrix.getFloat((int) first + i / width, i % width);
            }
        } catch (RuntimeException e) {
            throw damaged(e);
        }
    }

    @Override
    public void close() throws IOException {
        matrix.close();
    }
}

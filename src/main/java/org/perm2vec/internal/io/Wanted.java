package org.perm2vec.internal.io;

import static org.perm2vec.internal.base.BadInputException.require;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.option.Options;

/**
 * The array that a reader looks for.
 *
 * @param names what it is usually called, the likeliest first
 * @param checkShape sees the rows and columns before the values are loaded
 * @param mostValues the most non-zero values that may be held in memory
 */
record Wanted(List<String> names, BiConsumer<Long, Long> checkShape, int mostValues) {
    static final int MOST_SOFT_VALUES = 1 << 27;

    /**
     * Takes the variable that the user named; or else the one with a usual name; or else the only array. Those in
     * structs come last.
     */
    Table load(String source, List<Variable> variables, @Nullable String named) throws IOException {
        List<Variable> arrays = variables.stream().filter(Variable::isArray).toList();
        List<Variable> outer = outer(variables);
        List<Variable> found = named != null
                ? variables.stream().filter(one -> one.name().equals(named)).toList()
                : outer.size() == 1 ? outer : usual(arrays);
        if (found.size() != 1) {
            throw new BadInputException(source
                    + (named != null
                            ? " has no numeric variable " + Fields.quote(named)
                            : " has no single variable named " + names.getFirst())
                    + (arrays.isEmpty()
                            ? ", nor any other array; it may be truncated"
                            : "; choose one of "
                                    + arrays.stream().map(Variable::name).toList()
                                    + " by adding :NAME to the file's name"));
        }
        Variable chosen = found.getFirst();
        checkRole(source, chosen.field());
        if (chosen.isUnreadable()) {
            return chosen.loader().load();
        }
        long[] shape = chosen.shape();
        require(
                shape.length == 2,
                source + ": " + chosen.name() + " has " + shape.length + " dimensions; reshape it to two");
        checkShape.accept(shape[0], shape[1]);
        return chosen.loader().load();
    }

    /** Whether {@link #load} chooses one of these, whatever the file's structs hold. */
    boolean isOutsideStructs(List<Variable> variables, @Nullable String named) {
        return named == null
                ? outer(variables).size() == 1
                : variables.stream().anyMatch(one -> one.name().equals(named));
    }

    private List<Variable> outer(List<Variable> variables) {
        // A vector beside a struct is not its matrix.
        boolean matrix = names.contains("H") || names.contains("G");
        return usual(variables.stream()
                .filter(Variable::isArray)
                .filter(one -> one.name().equals(one.field())
                        && !(matrix && Arrays.stream(one.shape()).anyMatch(size -> size == 1)))
                .toList());
    }

    private List<Variable> usual(List<Variable> arrays) {
        return names.stream()
                .flatMap(name -> Stream.<Predicate<Variable>>of(
                        one -> one.name().equals(name),
                        one -> one.field().equals(name),
                        one -> one.field().equalsIgnoreCase(name)))
                .map(test -> arrays.stream().filter(test).toList())
                .filter(some -> !some.isEmpty())
                .findFirst()
                .orElse(arrays);
    }

    /** G read as H, or H as G, would silently give the dual code. */
    void checkRole(String source, String name) {
        require(
                !names.contains("H") || !name.matches("(?i)g(_?(sys|mat)\\w*)?|gen|generator\\w*"),
                source + " holds " + name + ", a generator matrix; add " + Options.GENERATOR
                        + ", or rename it if it is H");
        require(
                !names.contains("G") || !name.matches("(?i)h(_?(sys|mat)\\w*)?|pcm"),
                source + " holds " + name + ", a parity-check matrix; leave " + Options.GENERATOR
                        + " out, or rename it if it is G");
    }
}

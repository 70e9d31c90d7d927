package org.perm2vec.internal.code;

import static org.perm2vec.internal.base.BadInputException.require;

import java.math.BigInteger;
import java.util.List;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.perm2vec.internal.base.Registry;

/** The cyclic Golay code (23,12), or with an overall parity bit last, (24,12). */
record Golay(int n) implements NamedCode {
    private static final int P = 23;
    private static final Cyclic CYCLIC = new Cyclic("golay:23", P, BigInteger.valueOf(0xc75));
    private static final int SAMPLE = 1024;

    static Golay parse(Registry.Spelling name) {
        Matcher size = Pattern.compile("(?i)golay:(2[34])(,12)?").matcher(name.text());
        require(size.matches(), "there is no code " + name.text() + "; the Golay codes are golay:23 and golay:24");
        return new Golay(Integer.parseInt(size.group(1)));
    }

    @Override
    public String name() {
        return "golay:" + n;
    }

    @Override
    public ParityCheck matrix() {
        return n == P
                ? CYCLIC.matrix()
                : CYCLIC.matrix().extended(IntStream.range(0, n).toArray());
    }

    @Override
    public int distance() {
        return n == P ? 7 : 8;
    }

    @Override
    public int cyclicLength() {
        return P;
    }

    /**
     * A fixed sample of the Mathieu group, from Conway's generators on the projective line, whose point at infinity is
     * the parity bit. M23 has x + 1, and the map to x^3 / 9 on squares and 9x^3 on the rest. M24 also has -1/x.
     */
    @Override
    public Group group() {
        List<IntUnaryOperator> maps = List.of(
                x -> x == P ? P : (x + 1) % P,
                x -> x == P ? P : power(x, 3) * (power(x, (P - 1) / 2) == 1 ? power(9, P - 2) : 9) % P,
                x -> x == P ? 0 : x == 0 ? P : P - power(x, P - 2));
        List<int[]> generators = maps.stream()
                .limit(n == P ? 2 : 3)
                .map(map -> IntStream.range(0, n).map(map).toArray())
                .toList();
        // java.util.Random is specified to the bit, so stored models and datasets keep their numbering.
        Random random = new Random(n);
        int[][] walk = {IntStream.range(0, n).toArray()};
        return PermutationTable.sample(n, SAMPLE, () -> {
            for (int step = 0; step < 32; step++) {
                walk[0] = PermutationTable.compose(walk[0], generators.get(random.nextInt(generators.size())));
            }
            return walk[0];
        });
    }

    private static int power(int x, int exponent) {
        return BigInteger.valueOf(x)
                .modPow(BigInteger.valueOf(exponent), BigInteger.valueOf(P))
                .intValueExact();
    }
}

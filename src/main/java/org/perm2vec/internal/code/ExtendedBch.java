package org.perm2vec.internal.code;

import static org.perm2vec.internal.base.BadInputException.require;

import java.util.stream.IntStream;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Registry;

/** A BCH code with an overall parity bit after its last position. */
public record ExtendedBch(Bch base) implements NamedCode {
    static ExtendedBch parse(Registry.Spelling name) {
        int n = name.number(0);
        require(
                Bch.isLength(n - 1),
                "there is no extended BCH code of length " + n + "; valid n: 8, 16, 32, 64, 128, 256, 512, 1024");
        try {
            return new ExtendedBch(Bch.of(n - 1, name.number(1)));
        } catch (BadInputException e) {
            throw new BadInputException(
                    name.text() + " extends a BCH code of length " + (n - 1) + ", and " + e.getMessage(), e);
        }
    }

    @Override
    public String name() {
        return "ebch:" + (base.n() + 1) + "," + base.k();
    }

    @Override
    public ParityCheck matrix() {
        return base.matrix().extended(IntStream.rangeClosed(0, base.n()).toArray());
    }

    @Override
    public int distance() {
        return base.distance() + 1;
    }

    @Override
    public Group group() {
        return new AffineGroup(base.field());
    }
}

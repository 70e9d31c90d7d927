package org.perm2vec.internal.code;

import java.util.Optional;
import java.util.stream.IntStream;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Registry;

/** A BCH code with an overall parity bit after its last position. */
public record ExtendedBch(Bch base) implements NamedCode {
    static NamedCode parse(Registry.Spelling name, int polynomial) {
        int n = name.number(0);
        int k = name.number(1);
        try {
            ExtendedBch parent = new ExtendedBch(Bch.parent(n - 1, k, polynomial));
            return parent.base.k() == k ? parent : new Shortened("ebch:" + n + "," + k, parent, parent.base.k() - k);
        } catch (BadInputException e) {
            throw new BadInputException(
                    name.text() + " extends a BCH code of length " + (n - 1) + ", and " + e.getMessage()
                            + (Bch.isLength(n - 1)
                                    ? ""
                                    : "; for ebch, valid n: 8, 16, 32, 64, 128, 256, 512, 1024, or less if shortened"),
                    e);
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
    public int cyclicLength() {
        return base.n();
    }

    @Override
    public Optional<Bch> bch() {
        return Optional.of(base);
    }

    @Override
    public NamedCode over(GaloisField field) {
        return new ExtendedBch(base.over(field));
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

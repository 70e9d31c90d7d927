package org.perm2vec.internal.decode;

import static org.perm2vec.internal.base.BadInputException.require;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.perm2vec.internal.backend.Batch;
import org.perm2vec.internal.backend.PathRunner;
import org.perm2vec.internal.backend.ScTree;
import org.perm2vec.internal.backend.cpu.Kernels;
import org.perm2vec.internal.backend.cpu.ScList;
import org.perm2vec.internal.base.Registry;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Group;
import org.perm2vec.internal.code.Polar;
import org.perm2vec.internal.option.Choices;
import org.perm2vec.internal.option.Options;

/**
 * Successive cancellation with the min-sum rule, or its list decoder.
 *
 * @param list the size of the list, or 0 for the plain decoder
 */
public record SuccessiveCancellation(Code code, Polar polar, int list) implements Constituent {
    static final String PLAIN = "sc";
    static final String LIST = "scl:L";
    private static final int LONGEST_LIST = 256;

    static Constituent parse(DecoderRequest request, Registry.Spelling name) {
        int list = name.syntax().equals(PLAIN) ? 0 : name.number(0);
        require(
                name.syntax().equals(PLAIN) || (list >= 1 && list <= LONGEST_LIST),
                "the list of " + name.text() + " must have between 1 and " + LONGEST_LIST + " paths");
        Polar polar = Polar.neededBy(request.code(), name.text());
        if (polar.reversed()) {
            request.settings.put("polar_columns", "bit-reversed");
        }
        return new SuccessiveCancellation(request.code(), polar, list);
    }

    /**
     * Recognises a user's matrix as the polar code that it holds, but only for these decoders and for the user's
     * {@code own}. The code then gets the polar code's permutations, unless it was given others.
     */
    static Code recognised(Code code, Choices choices, boolean own) {
        boolean wanted = own
                || Stream.of(Options.DECODER, Options.POST)
                        .flatMap(option -> choices.find(option).flatMap(Decoders.CONSTITUENTS::syntaxOf).stream())
                        .anyMatch(List.of(PLAIN, LIST)::contains);
        Polar polar = wanted && code.structure() == null ? Polar.of(code).orElse(null) : null;
        if (polar == null) {
            return code;
        }
        // A dataset's code has no name among the choices, and keeps the permutations that were labelled.
        boolean keeps = (!choices.has(Options.CODE) && !code.permutations().isTrivial())
                || Options.FOR_GROUP.stream().anyMatch(choices::has);
        return (keeps ? code : code.withPermutations(polar.group())).recognisedAs(polar);
    }

    @Override
    public String name() {
        return list == 0 ? PLAIN : "scl:" + list;
    }

    @Override
    public double work() {
        return (double) polar.set().n() * (polar.set().m() + 2) * (list == 0 ? 4 : 16 * (list + 8));
    }

    @Override
    public HostDecoder onHost(Kernels kernels) {
        ScTree tree = ScTree.of(polar);
        return list == 0
                ? new KernelDecoder(code, kernels, batch -> batch.sc(tree))
                : new CrcAidedList(code, new ScList(tree, list, kernels));
    }

    @Override
    public Optional<PathRunner> kernel(Batch batch) {
        return list == 0 ? Optional.of(batch.sc(ScTree.of(polar))) : Optional.empty();
    }

    @Override
    public Tier tier() {
        return list == 0 ? Tier.CUDA : Tier.VECTOR;
    }

    @Override
    public boolean isChangedBy(Group group) {
        return polar.distinctChains(group).limit(2).count() > 1;
    }

    @Override
    public boolean boundsMl() {
        return true;
    }
}

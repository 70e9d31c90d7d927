package org.perm2vec.internal.backend.cpu;

import java.util.ArrayList;
import java.util.List;
import org.perm2vec.internal.backend.ScTree;
import org.perm2vec.internal.code.InformationSet;

/**
 * One step of successive cancellation, on the node of this length that starts at this position. {@link ScRows} defines
 * the steps.
 *
 * @param at for {@link #SUM}, the length of the node that it leads to
 */
record ScStep(int kind, int length, int at) {
    static final int LEFT = 0;
    static final int RIGHT = 1;
    static final int RIGHT_THEN_LEFT = 2;
    static final int SUM = 3;
    static final int FINISH = 4;
    static final int SIGNS = 5;
    static final int REPETITION = 6;
    static final int PARITY_CHECK = 7;
    /**
     * A whole node of eight. Add {@link #REPEATS} if its left child is a repetition code, not frozen, and
     * {@link #CHECKS} if its right one has a check.
     */
    static final int EIGHT = 8;

    static final int REPEATS = 1;
    static final int CHECKS = 2;

    /** The steps of a run. */
    static ScStep[] of(ScTree tree) {
        List<ScStep> steps = new ArrayList<>();
        List<ScTree.Leaf> leaves = tree.leaves();
        for (int j = 0; j < leaves.size(); j++) {
            ScTree.Leaf leaf = leaves.get(j);
            int at = leaf.at();
            int eight = j + 1 < leaves.size() ? eight(leaf, leaves.get(j + 1)) : 0;
            int length = eight > 0 ? 8 : leaf.length();
            // A frozen leaf has no use for its LLRs.
            int lowest = eight == 0 && leaf.kind() == InformationSet.Node.RATE_0 ? 2 * length : length;
            int size = at == 0 ? tree.n() : Integer.lowestOneBit(at);
            if (at > 0 && size >= lowest) {
                boolean afterFrozen =
                        leaves.get(j - 1).equals(new ScTree.Leaf(InformationSet.Node.RATE_0, at - size, size));
                descend(steps, afterFrozen ? new ScStep(SUM, 2 * size, size) : new ScStep(RIGHT, 2 * size, at - size));
            }
            for (; size > lowest; size /= 2) {
                descend(steps, new ScStep(LEFT, size, at));
            }
            if (eight > 0) {
                steps.add(new ScStep(eight, length, at));
                j++;
            } else if (leaf.kind() != InformationSet.Node.RATE_0) {
                int kind = leaf.kind() == InformationSet.Node.RATE_1
                        ? SIGNS
                        : leaf.kind() == InformationSet.Node.REPETITION ? REPETITION : PARITY_CHECK;
                steps.add(new ScStep(kind, length, at));
            }
            if ((at & length) != 0) {
                steps.add(new ScStep(FINISH, length, at));
            }
        }
        return steps.toArray(ScStep[]::new);
    }

    /** Adds a step down the tree, or joins it to the one before if one pass can take both. */
    private static void descend(List<ScStep> steps, ScStep step) {
        ScStep last = steps.isEmpty() ? null : steps.getLast();
        if (last != null && last.kind == SUM && step.kind == SUM) {
            steps.set(steps.size() - 1, new ScStep(SUM, last.length, step.at));
        } else if (last != null && last.kind == RIGHT && step.kind == LEFT && step.length >= 4) {
            steps.set(steps.size() - 1, new ScStep(RIGHT_THEN_LEFT, last.length, last.at));
        } else {
            steps.add(step);
        }
    }

    /**
     * The kind of the step that decides both leaves at once, or 0 if there is none. Most nodes that split have such a
     * step.
     */
    private static int eight(ScTree.Leaf left, ScTree.Leaf right) {
        boolean repeats = left.kind() == InformationSet.Node.REPETITION;
        boolean checks = right.kind() == InformationSet.Node.SINGLE_PARITY_CHECK;
        boolean fits = left.at() % 8 == 0
                && left.length() == 4
                && right.length() == 4
                && (repeats || left.kind() == InformationSet.Node.RATE_0)
                && (checks || right.kind() == InformationSet.Node.RATE_1);
        return fits ? EIGHT + (repeats ? REPEATS : 0) + (checks ? CHECKS : 0) : 0;
    }
}

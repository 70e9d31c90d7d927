package org.perm2vec.internal.decode;

import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.channel.Awgn;
import org.perm2vec.internal.channel.Philox;

/** Distinct permutations for each word, as a function of the key and the word's number. */
final class RandomSelector implements Selector {
    private final int top;
    private final int[] deck;
    private final int[] swaps;
    private final int[] random = new int[4];
    private int[] chosen = new int[0];

    RandomSelector(int group, int top) {
        this.top = top;
        deck = Trials.range(group);
        swaps = new int[top];
    }

    @Override
    public Trials plan(int round, Batch batch, int[] words, int count) {
        if (chosen.length < count * top) {
            chosen = new int[Math.multiplyExact(batch.words().count(), top)];
        }
        for (int row = 0; row < count; row++) {
            for (int j = 0; j < top; j++) {
                if (j % 4 == 0) {
                    Philox.generate(batch.key(), j / 4, Awgn.SELECTION_STREAM, batch.first() + words[row], random);
                }
                swaps[j] = j + Philox.below(random[j % 4], deck.length - j);
                chosen[row * top + j] = deck[swaps[j]];
                deck[swaps[j]] = deck[j];
            }
            for (int place : swaps) {
                deck[place] = place;
            }
        }
        return Trials.perWord(words, count, chosen, top);
    }
}

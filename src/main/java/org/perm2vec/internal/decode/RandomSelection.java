package org.perm2vec.internal.decode;

import java.util.List;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.channel.Philox;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.hardware.Worker;

/** Distinct permutations for each word, as a function of the key and the word's number. */
record RandomSelection(int top) implements Selection {
    @Override
    public String name() {
        return "random";
    }

    @Override
    public double workPerWord(Code code, double run) {
        return top * run;
    }

    @Override
    public List<Round> rounds(Code code, Worker worker) {
        int[] deck = Trials.range(code.permutations().count());
        int[] swaps = new int[top];
        int[] random = new int[4];
        Grid buffer = new Grid();
        return List.of(words -> {
            int[] chosen = buffer.of(words.batch.count(), top);
            for (int row = 0; row < words.count; row++) {
                long word = words.first + words.numbers[row];
                for (int j = 0; j < top; j++) {
                    if (j % 4 == 0) {
                        Philox.generate(words.key, j / 4, Philox.SELECTION_STREAM, word, random);
                    }
                    swaps[j] = j + Philox.below(random[j % 4], deck.length - j);
                    chosen[row * top + j] = deck[swaps[j]];
                    deck[swaps[j]] = deck[j];
                }
                for (int place : swaps) {
                    deck[place] = place;
                }
            }
            return Trials.perWord(words.numbers, words.count, chosen, top);
        });
    }
}

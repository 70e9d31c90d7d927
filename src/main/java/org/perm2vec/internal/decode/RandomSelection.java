package org.perm2vec.internal.decode;

import java.util.Arrays;
import java.util.List;
import org.perm2vec.internal.backend.Trials;
import org.perm2vec.internal.channel.Philox;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.hardware.Worker;

/** Distinct permutations for each word, as a function of the key and the word's number. */
record RandomSelection(int top) implements Selection {
    /** The numbers of a Fisher-Yates shuffle. Only the places that it has changed are held, since a group may have millions. */
    private static final class Deck {
        /** Each slot's place plus one, or 0. */
        private final int[] places;

        private final int[] numbers;

        Deck(int changes) {
            places = new int[4 * Integer.highestOneBit(changes)];
            numbers = new int[places.length];
        }

        private int slot(int place) {
            int slot = (place * 0x9e3779b9) >>> Integer.numberOfLeadingZeros(places.length - 1);
            while (places[slot] != 0 && places[slot] != place + 1) {
                slot = (slot + 1) & places.length - 1;
            }
            return slot;
        }

        int get(int place) {
            int slot = slot(place);
            return places[slot] == 0 ? place : numbers[slot];
        }

        void set(int place, int number) {
            int slot = slot(place);
            places[slot] = place + 1;
            numbers[slot] = number;
        }

        void reset() {
            Arrays.fill(places, 0);
        }
    }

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
        int group = code.permutations().count();
        Deck deck = new Deck(top);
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
                    int place = j + Philox.below(random[j % 4], group - j);
                    chosen[row * top + j] = deck.get(place);
                    deck.set(place, deck.get(j));
                }
                deck.reset();
            }
            return Trials.perWord(words.numbers, words.count, chosen, top);
        });
    }
}

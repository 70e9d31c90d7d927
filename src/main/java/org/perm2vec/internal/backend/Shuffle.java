package org.perm2vec.internal.backend;

import java.util.Arrays;
import org.perm2vec.internal.channel.Philox;

/**
 * Distinct random permutations for each word: the start of a Fisher-Yates shuffle of the group's numbers. Only the
 * places that it has changed are held, since a group may have millions. One instance serves one thread.
 */
final class Shuffle {
    private final int[] random = new int[4];
    private final ReusedInts chosen = new ReusedInts();
    /**
     * A hash table from a changed place to its number. This holds each slot's place plus one, or 0 if the slot is
     * empty.
     */
    private int[] places = new int[0];

    private int[] numbers = new int[0];

    /** See {@link Batch#random}. */
    Trials draw(int group, int[] words, int count, int each, long key, long first) {
        if (places.length != 4 * Integer.highestOneBit(each)) {
            places = new int[4 * Integer.highestOneBit(each)];
            numbers = new int[places.length];
        }
        int[] out = chosen.of(count, each);
        for (int row = 0; row < count; row++) {
            for (int j = 0; j < each; j++) {
                if (j % 4 == 0) {
                    Philox.generate(key, j / 4, Philox.SELECTION_STREAM, first + words[row], random);
                }
                int place = j + Philox.below(random[j % 4], group - j);
                out[row * each + j] = at(place);
                int moved = at(j);
                int slot = slot(place);
                places[slot] = place + 1;
                numbers[slot] = moved;
            }
            Arrays.fill(places, 0);
        }
        return Trials.perWord(words, count, out, each);
    }

    private int slot(int place) {
        int slot = (place * 0x9e3779b9) >>> Integer.numberOfLeadingZeros(places.length - 1);
        while (places[slot] != 0 && places[slot] != place + 1) {
            slot = (slot + 1) & (places.length - 1);
        }
        return slot;
    }

    private int at(int place) {
        int slot = slot(place);
        return places[slot] == 0 ? place : numbers[slot];
    }
}

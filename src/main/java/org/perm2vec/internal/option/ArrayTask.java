package org.perm2vec.internal.option;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.perm2vec.internal.base.BadInputException;

/** Job number {@code index}, from 0, of a job array whose {@code count} jobs split one piece of work. */
public record ArrayTask(int index, int count) {
    public static final ArrayTask WHOLE = new ArrayTask(0, 1);

    /** Reads "I/N". */
    public static ArrayTask parse(String text) {
        Matcher parts = Pattern.compile("(\\d{1,9})/(\\d{1,9})").matcher(text);
        if (!parts.matches() || Integer.parseInt(parts.group(1)) >= Integer.parseInt(parts.group(2))) {
            throw new BadInputException(
                    "cannot use " + Options.SHARD.with(text) + "; write I/N with I from 0 to N - 1, as in 0/4");
        }
        return new ArrayTask(Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2)));
    }

    /** The first of this job's items, out of {@code items}. */
    public int from(int items) {
        return (int) ((long) items * index / count);
    }

    /** The item after this job's last. */
    public int to(int items) {
        return (int) (items * (index + 1L) / count);
    }

    /** This job's items. If there are more jobs than items, it is the one item that this job shares with others. */
    public <T> List<T> share(List<T> items) {
        int first = from(items.size());
        return items.subList(first, count > items.size() ? first + 1 : to(items.size()));
    }

    /** With more jobs than items: this job's place among those that share the item {@link #from}. */
    public ArrayTask within(int items) {
        int first = (int) Math.ceilDiv((long) from(items) * count, items);
        int end = (int) Math.ceilDiv((from(items) + 1L) * count, items);
        return new ArrayTask(index - first, end - first);
    }

    @Override
    public String toString() {
        return index + "/" + count;
    }
}

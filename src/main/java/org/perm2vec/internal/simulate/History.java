package org.perm2vec.internal.simulate;

import static org.perm2vec.internal.base.BadInputException.require;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.perm2vec.internal.io.Json;

/** All the work that has been done on one experiment, whatever points and budgets were asked for. */
public record History(List<Snapshot> snapshots) {
    public static final History EMPTY = new History(List.of());

    /**
     * Drops only empty and repeated states. Earlier ones are kept, because a run with a smaller budget cannot use a
     * later one. A run adds one or two states for each point.
     */
    public History {
        snapshots = snapshots.stream().filter(one -> one.words() > 0).distinct().toList();
    }

    static History fromJson(JsonNode array, Experiment experiment, String damaged) {
        List<Snapshot> read = List.of(Json.to(Snapshot[].class, array, damaged));
        require(read.stream().allMatch(one -> one.isSound(experiment.strata())), damaged);
        return new History(read);
    }

    History plus(History other) {
        return new History(
                Stream.concat(snapshots.stream(), other.snapshots.stream()).toList());
    }

    /** The furthest state that suits. */
    Optional<Snapshot> furthest(Predicate<Snapshot> suits) {
        return snapshots.stream().filter(suits).max(Comparator.comparingLong(Snapshot::words));
    }
}

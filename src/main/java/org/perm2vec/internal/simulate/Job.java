package org.perm2vec.internal.simulate;

import static org.perm2vec.internal.base.BadInputException.require;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.perm2vec.internal.io.Json;
import org.perm2vec.internal.legacy.EarlierFormats;
import org.perm2vec.internal.option.ArrayTask;

/**
 * One of the runs that a result holds. A job array is a set of runs that split a simulation with --shard, and this is
 * job {@code index} of {@code count}. A run without --shard is job 0 of 1.
 *
 * @param ebn0Db the points of the whole array; empty if the file does not say
 * @param complete whether it ran to its end
 */
public record Job(long seed, int index, int count, List<Double> ebn0Db, boolean complete) {

    /** The jobs of a stored result. A result that lists none holds one run. */
    static List<Job> in(JsonNode root, String damaged) {
        if (root.has("jobs")) {
            List<Job> jobs = List.of(Json.to(Job[].class, root.path("jobs"), damaged));
            require(jobs.stream().allMatch(job -> job.index >= 0 && job.index < job.count), damaged);
            return jobs;
        }
        ArrayTask task = EarlierFormats.taskOf(root);
        return List.of(new Job(
                root.at("/settings/seed").asLong(),
                task.index(),
                task.count(),
                List.of(),
                root.path("complete").asBoolean()));
    }

    boolean isInTheArrayOf(Job other) {
        return seed == other.seed
                && count == other.count
                && (ebn0Db.isEmpty() || other.ebn0Db.isEmpty() || ebn0Db.equals(other.ebn0Db));
    }

    /** The points that another job of its array has, or has a part of. */
    List<Double> pointsOf(int other) {
        return ebn0Db.isEmpty() ? ebn0Db : new ArrayTask(other, count).share(ebn0Db);
    }
}

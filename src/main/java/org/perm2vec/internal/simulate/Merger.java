package org.perm2vec.internal.simulate;

import static org.perm2vec.internal.base.BadInputException.require;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.Monitor;
import org.perm2vec.internal.base.Text;
import org.perm2vec.internal.io.Json;
import org.perm2vec.internal.io.OwnWork;
import org.perm2vec.internal.legacy.Corrections;
import org.perm2vec.internal.option.ArrayTask;
import org.perm2vec.internal.option.Options;

/** Adds up results of one decoder: other points, other seeds, and the parts of points that jobs split. */
public final class Merger {
    private final Map<Path, ResultFile.Stored> inputs = new LinkedHashMap<>();
    private final NavigableMap<Double, Map<Path, Point>> byEbn0 = new TreeMap<>();

    /** Refuses a result of another experiment, and one that shares words with an earlier one. */
    public void add(Path file) throws IOException {
        ResultFile.Stored stored = new ResultFile(file).read(true);
        require(!inputs.containsKey(file), file + " is given twice, which would count the same words twice");
        inputs.entrySet().stream().limit(1).forEach(first -> {
            JsonNode earlier = common(first.getValue().results());
            JsonNode added = common(stored.results());
            String unlike = " " + Corrections.REASON + ", so it cannot be added to ";
            require(!Experiment.predatesCorrection(earlier, added), first.getKey() + unlike + file);
            require(!Experiment.predatesCorrection(added, earlier), file + unlike + first.getKey());
            require(
                    !OwnWork.isUnnamed(earlier) && !OwnWork.isUnnamed(added),
                    (OwnWork.isUnnamed(added) ? file : first.getKey())
                            + " was made with a user's decoder that had no name, so nothing shows that the others have the same one;"
                            + " simulate it with a decoder_name");
            String difference = Json.difference(earlier, added);
            require(
                    difference == null,
                    first.getKey() + " is another experiment than " + file + " (" + difference
                            + "); 'plot' draws them side by side");
        });
        inputs.put(file, stored);
        for (Point point : stored.results().points()) {
            Map<Path, Point> others = byEbn0.computeIfAbsent(point.ebn0Db(), _ -> new LinkedHashMap<>());
            others.forEach((other, before) -> point.sources()
                    .forEach(source -> require(
                            before.sources().stream().noneMatch(source::overlaps),
                            other + " and " + file + " count the same words: both drew " + point.ebn0Db()
                                    + " dB from seed " + source.seed()
                                    + "; leave one out, or simulate with another " + Options.SEED)));
            others.put(file, point);
        }
    }

    private static JsonNode common(Results results) {
        return Experiment.common(results.experiment().settings());
    }

    private Stream<Results> all() {
        return inputs.values().stream().map(ResultFile.Stored::results);
    }

    private List<Long> seeds() {
        return byEbn0.values().stream()
                .flatMap(points -> points.values().stream())
                .flatMap(point -> point.sources().stream())
                .map(Point.Source::seed)
                .distinct()
                .sorted()
                .toList();
    }

    /** The sum. Without a label it takes the first result's. */
    public Results results(@Nullable String label, String command, Monitor monitor) {
        require(!byEbn0.isEmpty(), "the results hold no points");
        Results first = all().filter(one -> !one.points().isEmpty()).findFirst().orElseThrow();
        Experiment experiment = new Experiment(
                first.experiment().code(),
                first.experiment().matrix(),
                settings(first),
                first.experiment().boundsMl());
        List<Point> points = byEbn0.values().stream()
                .map(parts -> sum(experiment, List.copyOf(parts.values())))
                .toList();
        List<Job> jobs = all().flatMap(one -> one.jobs().stream()).distinct().toList();
        List<String> missing = Stream.concat(
                        points.stream().flatMap(point -> missingParts(point, experiment)),
                        missingJobs(jobs, points, experiment))
                .toList();
        missing.forEach(monitor::note);
        points.forEach(point -> point.warningIfShortOfMl().ifPresent(monitor::note));
        inputs.forEach((file, stored) -> {
            if (!stored.results().jobs().stream().allMatch(Job::complete)) {
                monitor.note("warning: " + file + " is partial, and so is the sum");
            }
        });
        String hardware = all().map(Results::hardware).distinct().collect(Collectors.joining("; "));
        return new Results(
                experiment,
                points,
                missing.isEmpty() && jobs.stream().allMatch(Job::complete),
                label != null ? label : first.label(),
                hardware,
                command,
                label != null || first.labelGiven(),
                jobs);
    }

    /** Only the limits that all the results share are kept. */
    private ObjectNode settings(Results first) {
        ObjectNode settings = first.experiment().settings().deepCopy().without(List.of("seed", "seeds"));
        Experiment.EXTENT.stream()
                .filter(key -> all().map(one -> one.experiment().settings().path(key))
                                .distinct()
                                .count()
                        > 1)
                .forEach(settings::remove);
        byEbn0.keySet().forEach(settings.putArray("ebn0_db")::add);
        List<Long> seeds = seeds();
        if (seeds.size() == 1) {
            return settings.put("seed", seeds.getFirst());
        }
        seeds.forEach(settings.putArray("seeds")::add);
        return settings;
    }

    private static Point sum(Experiment experiment, List<Point> parts) {
        List<Tally> tallies = IntStream.range(0, experiment.strata())
                .mapToObj(s -> parts.stream().map(part -> part.strata().get(s)).reduce(Tally.NONE, Tally::plus))
                .toList();
        List<Stop> stops = parts.stream().map(Point::stop).distinct().toList();
        Stop stop = stops.contains(Stop.NOTHING) ? Stop.NOTHING : stops.size() == 1 ? stops.getFirst() : Stop.SEVERAL;
        List<Point.Source> sources =
                parts.stream().flatMap(part -> part.sources().stream()).toList();
        return new Point(
                experiment,
                parts.getFirst().ebn0Db(),
                tallies,
                sources,
                parts.stream().mapToDouble(Point::seconds).sum(),
                stop);
    }

    /**
     * Warns of each seed that lacks some jobs' parts of the point. A point that has reached the word limit lacks
     * nothing, since some jobs may have had no share of so few words.
     */
    private static Stream<String> missingParts(Point point, Experiment experiment) {
        Map<Long, List<Point.Source>> bySeed =
                point.sources().stream().collect(Collectors.groupingBy(Point.Source::seed));
        boolean full = point.counts().words() / bySeed.size()
                >= experiment.settings().path("max_words").asLong(Long.MAX_VALUE);
        return bySeed.values().stream()
                .filter(found -> !full && found.size() < found.getFirst().parts())
                .map(found -> "warning: " + point.ebn0Db() + " dB has " + found.size() + " of the "
                        + found.getFirst().parts() + " parts of seed "
                        + found.getFirst().seed() + ", so the sum is partial");
    }

    /** Names each array's jobs that are absent, unless other runs have supplied their points. */
    private static Stream<String> missingJobs(List<Job> jobs, List<Point> points, Experiment experiment) {
        List<Job> arrays = new ArrayList<>();
        jobs.stream()
                .sorted(Comparator.comparing(job -> job.ebn0Db().isEmpty()))
                .filter(job -> arrays.stream().noneMatch(job::isInTheArrayOf))
                .forEachOrdered(arrays::add);
        return arrays.stream().flatMap(array -> {
            Set<Integer> present =
                    jobs.stream().filter(array::isInTheArrayOf).map(Job::index).collect(Collectors.toSet());
            Set<Double> whole = points.stream()
                    .filter(point -> point.sources().stream().anyMatch(source -> source.seed() == array.seed()))
                    .filter(point -> missingParts(point, experiment).findAny().isEmpty())
                    .map(Point::ebn0Db)
                    .collect(Collectors.toSet());
            int[] absent = IntStream.range(0, array.count())
                    .filter(job -> !present.contains(job)
                            && (array.ebn0Db().isEmpty() || !whole.containsAll(array.pointsOf(job))))
                    .toArray();
            return absent.length == 0 ? Stream.empty() : Stream.of(missing(array, absent));
        });
    }

    private static String missing(Job array, int[] absent) {
        String lost = Arrays.stream(absent)
                .boxed()
                .flatMap(job -> array.pointsOf(job).stream())
                .distinct()
                .map(String::valueOf)
                .collect(Collectors.joining(", "));
        return "warning: "
                + (absent.length == 1
                        ? "job " + new ArrayTask(absent[0], array.count()) + " of seed " + array.seed() + " is"
                        : "jobs " + Text.ranges(absent) + " of the " + array.count() + " of seed " + array.seed()
                                + " are")
                + " missing" + (lost.isEmpty() ? "" : ", at " + lost + " dB") + ", so the sum is partial";
    }

    /** With one seed, the sum keeps the work of its inputs, which the same jobs can carry on. */
    public History history() {
        return seeds().size() > 1
                ? History.EMPTY
                : inputs.values().stream()
                        .filter(stored -> stored.results()
                                .experiment()
                                .seeds()
                                .equals(seeds().getFirst().toString()))
                        .map(ResultFile.Stored::history)
                        .reduce(History.EMPTY, History::plus);
    }
}

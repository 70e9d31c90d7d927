package org.perm2vec.internal.train;

import static org.perm2vec.internal.base.BadInputException.require;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.model.BpWeights;
import org.perm2vec.internal.model.Inputs;
import org.perm2vec.internal.model.Model;
import org.perm2vec.internal.model.ModelKind;
import org.perm2vec.internal.model.RankingModel;
import org.perm2vec.internal.model.Tensor;
import org.perm2vec.internal.option.Option;
import org.perm2vec.internal.option.Options;

/** The networks of one kind of model, and the stages that train them. */
final class Pipeline {
    /** The screen has a few hundred weights, so it needs few samples and takes large steps. */
    private static final int SCREEN_SHARE = 16;

    private static final double SCREEN_RATE = 0.03;

    /**
     * One network on one loss.
     *
     * @param task what the stage does, for the user
     * @param rate the first learning rate
     * @param prepare runs before the stage's first step, and again on resumption
     */
    record Stage(String task, Learner learner, long samples, double rate, Batches batches, Runnable prepare) {}

    /** Draws a step's batch from that step's randomness. */
    interface Batches extends Function<SplittableRandom, Examples> {}

    private final TrainSettings settings;
    private final long seed;
    private final int batch;
    private final Code code;
    private final Sampler sampler;
    private final @Nullable GpsFront front;
    /** The networks by the prefix of their stored tensors. */
    final Map<String, Learner> learners = new LinkedHashMap<>();

    private final Learner main;
    final List<Stage> stages = new ArrayList<>();

    Pipeline(TrainSettings settings, WordSource source) {
        this.settings = settings;
        seed = settings.get(Options.SEED);
        batch = settings.get(TrainOptions.BATCH);
        code = settings.code();
        sampler = new Sampler(settings, source);
        front = settings.kind() == ModelKind.GPS
                ? new GpsFront(code, settings.graph(), GpsShape.of(settings.choices()))
                : null;
        if (settings.kind() == ModelKind.WBP) {
            UnrolledBp bp = new UnrolledBp(settings.graph(), settings.iterations());
            main = new Learner(bp, List.of(), 0, seed);
            Batches words = random -> sampler.plain(batch, bp.outputs(), random);
            stages.add(new Stage(
                    "training the weights of BP",
                    main,
                    settings.get(TrainOptions.SAMPLES),
                    settings.get(TrainOptions.LEARNING_RATE),
                    words,
                    () -> {}));
        } else {
            if (front == null) {
                Learner screen = new Learner(null, Learner.widths(Inputs.count(settings.graph()), List.of()), 0, seed);
                learners.put("screen", screen);
                UnaryOperator<RankingModel> alone =
                        ranker -> new RankingModel(Objects.requireNonNull(ranker.screen()), null, 0, ranker.listed());
                addRanking("the screen", screen, SCREEN_SHARE, SCREEN_RATE, alone);
            }
            int inputs = front == null ? Inputs.count(settings.graph()) : front.outputs();
            main = new Learner(
                    front,
                    Learner.widths(inputs, settings.get(TrainOptions.HIDDEN)),
                    settings.get(TrainOptions.SLOPE),
                    seed);
            addRanking("the network", main, 1, settings.get(TrainOptions.LEARNING_RATE), ranker -> ranker);
        }
        learners.put("layers", main);
    }

    /** Adds the stages of one network, which gets one sample in every {@code share} of the budgets. */
    private void addRanking(String name, Learner learner, int share, double rate, UnaryOperator<RankingModel> ranking) {
        int variety = front == null ? batch : settings.get(TrainOptions.PERMUTATIONS_PER_STEP);
        if (settings.get(TrainOptions.SAMPLES) > 0) {
            long samples = Math.ceilDiv(settings.get(TrainOptions.SAMPLES), share);
            Batches labelled = random -> sampler.balanced(batch, variety, random);
            stages.add(
                    new Stage("training " + name + " on labelled samples", learner, samples, rate, labelled, () -> {}));
        }
        if (settings.get(TrainOptions.LISTWISE) > 0) {
            int lists = Math.ceilDiv(batch, Sampler.LIST);
            long samples = Math.ceilDiv(settings.get(TrainOptions.LISTWISE), share);
            Batches hard = random -> sampler.lists(lists, ranking.apply(export().ranker(code)), random);
            stages.add(new Stage("training " + name + " on lists of permutations", learner, samples, rate, hard, () -> {
                learner.restart(LogitLoss.listwise(Sampler.LIST));
                if (front != null) {
                    front.freeze(learner.parameters());
                }
            }));
        }
    }

    /** Starts from a trained ranker of the same kind and shape. */
    void initialise(Model start) {
        require(
                start.kind() == settings.kind(),
                start.source() + " holds a " + Names.of(start.kind()) + " model, not a " + Names.of(settings.kind())
                        + " one");
        start.ranker(code);
        for (Option<?> option : List.of(TrainOptions.HIDDEN, TrainOptions.EMBEDDING, TrainOptions.ABLATION)) {
            String key = option.key();
            String given = start.metadata().get(key);
            boolean same = Objects.equals(given, settings.metadata().get(key));
            require(same, start.source() + " has another shape; give " + option.with(String.valueOf(given)));
        }
        learners.forEach((prefix, learner) -> {
            List<float[]> tensors = Stream.concat(
                            front == null ? Stream.empty() : GpsFront.TENSORS.stream(),
                            learner.tensorNames(prefix).stream())
                    .map(name -> start.tensor(name).data())
                    .toList();
            FloatBuffer values = FloatBuffer.allocate(learner.parameters().length);
            require(
                    tensors.stream().mapToInt(data -> data.length).sum() == values.capacity(),
                    start.source() + " does not have the shape that its metadata gives");
            tensors.forEach(values::put);
            learner.setParameters(values.array());
        });
    }

    /** Sets the first values that DL4J does not. */
    void initialise() {
        if (settings.kind() == ModelKind.WBP) {
            main.setParameters(BpWeights.ones(settings.graph()).flat());
        } else if (front != null) {
            GpsShape shape = GpsShape.of(settings.choices());
            Random random = new Random(seed);
            float[] positions = new float[code.motherLength() * shape.inputWidth()];
            if (shape.ablation() == Ablation.NO_NODE2VEC) {
                for (int i = 0; i < positions.length; i++) {
                    positions[i] = (float) (0.1 * random.nextGaussian());
                }
            } else {
                positions = new Node2Vec(settings.choices()).vectors(settings.graph(), shape.inputWidth(), seed);
            }
            main.setParameters(front.initial(positions, random));
        }
    }

    /** The model as it stands. Its metadata may be added to. */
    Model export() {
        Map<String, Tensor> tensors = new TreeMap<>();
        learners.forEach((prefix, learner) -> learner.export(prefix, tensors));
        if (front != null) {
            front.export(main.parameters(), tensors);
        }
        if (settings.kind() == ModelKind.WBP) {
            BpWeights weights = BpWeights.ofFlat(settings.graph(), main.parameters());
            tensors.put("channel", Tensor.vector(weights.channel()));
            tensors.put("edge", Tensor.vector(weights.edge()));
            tensors.put("output_channel", Tensor.vector(weights.outputChannel()));
            tensors.put("output_edge", Tensor.vector(weights.outputEdge()));
        }
        return new Model("the model in training", settings.metadata(), tensors);
    }
}

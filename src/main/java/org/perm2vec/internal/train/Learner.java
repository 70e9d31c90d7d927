package org.perm2vec.internal.train;

import java.nio.FloatBuffer;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.conf.layers.LossLayer;
import org.deeplearning4j.nn.multilayer.MultiLayerNetwork;
import org.deeplearning4j.nn.weights.WeightInit;
import org.jspecify.annotations.Nullable;
import org.nd4j.linalg.activations.Activation;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.learning.config.Adam;
import org.nd4j.linalg.schedule.ISchedule;
import org.perm2vec.internal.model.Tensor;

/** One DL4J network under Adam: an optional custom front, then dense layers down to one score. */
final class Learner {
    private final @Nullable Differentiable front;
    /** The inputs of the first dense layer, then each dense layer's outputs. */
    private final List<Integer> widths;

    private final double slope;
    private final long seed;
    private final Rate rate = new Rate();
    private MultiLayerNetwork network;

    Learner(@Nullable Differentiable front, List<Integer> widths, double slope, long seed) {
        this.front = front;
        this.widths = widths;
        this.slope = slope;
        this.seed = seed;
        network = build(LogitLoss.crossEntropy());
    }

    /** The widths of a stack that ends in one score. */
    static List<Integer> widths(int inputs, List<Integer> hidden) {
        return Stream.of(List.of(inputs), hidden, List.of(1))
                .flatMap(List::stream)
                .toList();
    }

    private MultiLayerNetwork build(LogitLoss loss) {
        NeuralNetConfiguration.ListBuilder layers = new NeuralNetConfiguration.Builder()
                .seed(seed)
                .dataType(DataType.FLOAT)
                .updater(new Adam(rate))
                .weightInit(WeightInit.XAVIER)
                .list();
        if (front != null) {
            layers.layer(new CustomLayer(front));
        }
        for (int l = 1; l < widths.size(); l++) {
            // A slope of 1 leaves the last layer linear.
            layers.layer(new LeakyDense(widths.get(l - 1), widths.get(l), l + 1 < widths.size() ? slope : 1));
        }
        layers.layer(new LossLayer.Builder(loss).activation(Activation.IDENTITY).build());
        MultiLayerNetwork built = new MultiLayerNetwork(layers.build());
        built.init();
        return built;
    }

    /** Keeps the parameters, and starts the optimiser afresh on another loss. */
    void restart(LogitLoss loss) {
        float[] kept = parameters();
        network = build(loss);
        setParameters(kept);
    }

    /** One step; returns the mean loss before it. */
    double fit(Examples batch, double learningRate) {
        rate.value = learningRate;
        INDArray inputs = batch.inputMatrix();
        INDArray labels = batch.labelMatrix();
        network.fit(inputs, labels);
        inputs.close();
        labels.close();
        return network.score();
    }

    MultiLayerNetwork network() {
        return network;
    }

    /** The front's parameters come first. */
    float[] parameters() {
        return Nd.floats(network.params());
    }

    /** Sets as many of the leading parameters as there are values. */
    void setParameters(float[] values) {
        Nd.write(values, values.length, network.params(), 0);
    }

    float[] optimiserState() {
        return Nd.floats(network.getUpdater().getStateViewArray());
    }

    void resumeOptimiser(float[] state, long steps) {
        Nd.write(state, state.length, network.getUpdater().getStateViewArray(), 0);
        network.getLayerWiseConfigurations().setIterationCount((int) steps);
    }

    /** Adds the dense layers under their stored names. DL4J's column-major [inputs, outputs] is row-major [outputs, inputs]. */
    void export(String prefix, Map<String, Tensor> tensors) {
        FloatBuffer values = FloatBuffer.wrap(parameters()).position(front == null ? 0 : front.parameters());
        for (int l = 0; l + 1 < widths.size(); l++) {
            float[] weights = new float[widths.get(l) * widths.get(l + 1)];
            float[] bias = new float[widths.get(l + 1)];
            values.get(weights).get(bias);
            tensors.put(prefix + "." + l + ".weight", Tensor.matrix(bias.length, widths.get(l), weights));
            tensors.put(prefix + "." + l + ".bias", Tensor.vector(bias));
        }
    }

    /** The names of the dense layers' tensors, in the order of their parameters. */
    List<String> tensorNames(String prefix) {
        return IntStream.range(0, widths.size() - 1)
                .boxed()
                .flatMap(l -> Stream.of(prefix + "." + l + ".weight", prefix + "." + l + ".bias"))
                .toList();
    }

    /** A learning rate that the trainer sets, since under a time budget it is no function of the step. */
    private static final class Rate implements ISchedule {
        private double value;

        @Override
        public double valueAt(int iteration, int epoch) {
            return value;
        }

        @Override
        public ISchedule clone() {
            return this;
        }
    }
}

package org.perm2vec.internal.train;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.conf.layers.Layer;
import org.deeplearning4j.nn.params.EmptyParamInitializer;
import org.nd4j.linalg.api.ndarray.INDArray;

/** Declares a layer's parameters to DL4J as one vector. The {@link Learner} sets their first values. */
final class FlatParameters extends EmptyParamInitializer {
    static final String KEY = "W";

    private final int count;

    FlatParameters(int count) {
        this.count = count;
    }

    @Override
    public long numParams(NeuralNetConfiguration conf) {
        return count;
    }

    @Override
    public long numParams(Layer layer) {
        return count;
    }

    @Override
    public List<String> paramKeys(Layer layer) {
        return List.of(KEY);
    }

    @Override
    public Map<String, INDArray> init(NeuralNetConfiguration conf, INDArray view, boolean initialise) {
        conf.addVariable(KEY);
        return getGradientsFromFlattened(conf, view);
    }

    @Override
    public Map<String, INDArray> getGradientsFromFlattened(NeuralNetConfiguration conf, INDArray view) {
        return new LinkedHashMap<>(Map.of(KEY, view));
    }
}

package org.perm2vec.internal.train;

import java.util.Objects;
import org.deeplearning4j.nn.api.Layer;
import org.deeplearning4j.nn.api.ParamInitializer;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.gradient.DefaultGradient;
import org.deeplearning4j.nn.gradient.Gradient;
import org.deeplearning4j.nn.layers.BaseLayer;
import org.deeplearning4j.nn.workspace.ArrayType;
import org.deeplearning4j.nn.workspace.LayerWorkspaceMgr;
import org.nd4j.common.primitives.Pair;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;

/** Adapts a {@link Differentiable} to DL4J, as the first layer of a network. */
final class CustomLayer extends OwnLayer {
    private final transient Differentiable function;

    CustomLayer(Differentiable function) {
        super(function.inputs(), function.outputs());
        this.function = function;
    }

    @Override
    Layer running(NeuralNetConfiguration conf, DataType type) {
        return new CustomPass(conf, type, function);
    }

    @Override
    public ParamInitializer initializer() {
        return new FlatParameters(function.parameters());
    }

    private static final class CustomPass extends BaseLayer<CustomLayer> {
        private final transient Differentiable function;

        CustomPass(NeuralNetConfiguration conf, DataType type, Differentiable function) {
            super(conf, type);
            this.function = function;
        }

        @Override
        public INDArray activate(boolean training, LayerWorkspaceMgr memory) {
            long[] shape = {input.rows(), function.outputs()};
            INDArray output = memory.createUninitialized(ArrayType.ACTIVATIONS, DataType.FLOAT, shape, 'f');
            try (var _ = memory.notifyScopeEntered(ArrayType.FF_WORKING_MEM)) {
                function.forward(Nd.floats(getParam(FlatParameters.KEY)), input, output);
            }
            return output;
        }

        @Override
        public Pair<Gradient, INDArray> backpropGradient(INDArray epsilon, LayerWorkspaceMgr memory) {
            float[] values =
                    function.backward(Nd.floats(getParam(FlatParameters.KEY)), input, Nd.inColumnOrder(epsilon));
            INDArray view = Objects.requireNonNull(gradientViews.get(FlatParameters.KEY));
            view.assign(Nd.matrix(values, 0, 1, values.length).reshape(view.shape()));
            Gradient result = new DefaultGradient();
            result.setGradientFor(FlatParameters.KEY, view);
            // Nothing lies before this layer, so nobody reads the gradient of its input.
            return Pair.of(result, memory.createUninitialized(ArrayType.ACTIVATION_GRAD, DataType.FLOAT, 1, 1));
        }

        @Override
        public boolean isPretrainLayer() {
            return false;
        }
    }
}

package org.perm2vec.internal.train;

import java.util.Objects;
import org.deeplearning4j.nn.api.Layer;
import org.deeplearning4j.nn.api.ParamInitializer;
import org.deeplearning4j.nn.conf.NeuralNetConfiguration;
import org.deeplearning4j.nn.gradient.DefaultGradient;
import org.deeplearning4j.nn.gradient.Gradient;
import org.deeplearning4j.nn.layers.BaseLayer;
import org.deeplearning4j.nn.params.DefaultParamInitializer;
import org.deeplearning4j.nn.workspace.ArrayType;
import org.deeplearning4j.nn.workspace.LayerWorkspaceMgr;
import org.nd4j.common.primitives.Pair;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

/**
 * DL4J's dense layer with a leaky ReLU, kept in column-major order throughout. The stock layer transposes its activations
 * around every product, element by element, and spends more time on that than on the products.
 */
final class LeakyDense extends OwnLayer {
    private static final String WEIGHTS = DefaultParamInitializer.WEIGHT_KEY;
    private static final String BIAS = DefaultParamInitializer.BIAS_KEY;

    private final float slope;

    LeakyDense(int inputs, int outputs, double slope) {
        super(inputs, outputs);
        this.slope = (float) slope;
    }

    @Override
    Layer running(NeuralNetConfiguration conf, DataType type) {
        return new DensePass(conf, type, slope);
    }

    @Override
    public ParamInitializer initializer() {
        return DefaultParamInitializer.getInstance();
    }

    private static final class DensePass extends BaseLayer<LeakyDense> {
        private final float slope;
        /** The last activations, which tell the backward pass which side of the kink each one was on. */
        private INDArray output = Nd4j.empty();

        DensePass(NeuralNetConfiguration conf, DataType type, float slope) {
            super(conf, type);
            this.slope = slope;
        }

        @Override
        public INDArray activate(boolean training, LayerWorkspaceMgr memory) {
            int batch = input.rows();
            float[] bias = Nd.floats(getParam(BIAS));
            output = memory.createUninitialized(
                    ArrayType.ACTIVATIONS, DataType.FLOAT, new long[] {batch, bias.length}, 'f');
            Nd4j.gemm(input, getParam(WEIGHTS), output, false, false, 1, 0);
            float[] column = new float[batch];
            for (int o = 0; o < bias.length; o++) {
                Nd.read(output, (long) o * batch, column, batch);
                activate(column, bias[o], slope);
                Nd.write(column, batch, output, (long) o * batch);
            }
            return output;
        }

        private static void activate(float[] values, float bias, float slope) {
            for (int i = 0; i < values.length; i++) {
                values[i] = Math.max(values[i] + bias, slope * (values[i] + bias));
            }
        }

        @Override
        public Pair<Gradient, INDArray> backpropGradient(INDArray epsilon, LayerWorkspaceMgr memory) {
            int batch = input.rows();
            INDArray delta = Nd.inColumnOrder(epsilon);
            float[] biasGradient = new float[delta.columns()];
            float[] column = new float[batch];
            float[] activations = new float[batch];
            for (int o = 0; o < biasGradient.length; o++) {
                Nd.read(delta, (long) o * batch, column, batch);
                Nd.read(output, (long) o * batch, activations, batch);
                deactivate(column, activations, slope);
                biasGradient[o] = sum(column);
                Nd.write(column, batch, delta, (long) o * batch);
            }
            INDArray weights = Objects.requireNonNull(gradientViews.get(WEIGHTS));
            INDArray bias = Objects.requireNonNull(gradientViews.get(BIAS));
            Nd4j.gemm(input, delta, weights, true, false, 1, 0);
            bias.assign(Nd.matrix(biasGradient, 0, 1, biasGradient.length).reshape(bias.shape()));
            Gradient result = new DefaultGradient();
            result.setGradientFor(BIAS, bias);
            result.setGradientFor(WEIGHTS, weights);
            INDArray back = memory.createUninitialized(ArrayType.ACTIVATION_GRAD, DataType.FLOAT, input.shape(), 'f');
            if (getIndex() > 0) {
                Nd4j.gemm(delta, getParam(WEIGHTS), back, false, true, 1, 0);
            }
            return Pair.of(result, back);
        }

        private static void deactivate(float[] gradient, float[] activations, float slope) {
            for (int i = 0; i < gradient.length; i++) {
                // 1 for a positive activation and the slope otherwise, in a form that vectorises.
                gradient[i] *= Math.max(slope, activations[i] / (Math.abs(activations[i]) + Float.MIN_NORMAL));
            }
        }

        /** Four running sums, since one would wait for each addition. */
        private static float sum(float[] values) {
            float a = 0;
            float b = 0;
            float c = 0;
            float d = 0;
            int i = 0;
            for (; i + 4 <= values.length; i += 4) {
                a += values[i];
                b += values[i + 1];
                c += values[i + 2];
                d += values[i + 3];
            }
            for (; i < values.length; i++) {
                a += values[i];
            }
            return a + b + c + d;
        }

        @Override
        public boolean isPretrainLayer() {
            return false;
        }
    }
}

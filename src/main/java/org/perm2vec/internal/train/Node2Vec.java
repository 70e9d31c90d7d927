package org.perm2vec.internal.train;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.deeplearning4j.models.word2vec.Word2Vec;
import org.deeplearning4j.text.sentenceiterator.CollectionSentenceIterator;
import org.deeplearning4j.text.tokenization.tokenizerfactory.DefaultTokenizerFactory;
import org.perm2vec.internal.code.ParityCheck;
import org.perm2vec.internal.option.Choices;

/**
 * node2vec (Grover and Leskovec): biased walks on the Tanner graph, which DL4J's Word2Vec reads as sentences. The graph is
 * bipartite, so a step either returns, with weight 1/p, or moves away, with weight 1/q.
 * The walks start at each node in turn, and every node gets at least one.
 */
record Node2Vec(Choices choices) {
    float[] vectors(ParityCheck h, int width, long seed) {
        List<String> sentences = walk(h, new Random(seed)).stream()
                .map(walk -> Arrays.stream(walk).mapToObj(node -> "n" + node).collect(Collectors.joining(" ")))
                .toList();
        Word2Vec model = new Word2Vec.Builder()
                .iterate(new CollectionSentenceIterator(sentences))
                .tokenizerFactory(new DefaultTokenizerFactory())
                .allowParallelTokenization(false)
                .minWordFrequency(1)
                .layerSize(width)
                .windowSize(choices.get(TrainOptions.WINDOW))
                .workers(1)
                .seed(seed)
                .build();
        model.fit();
        FloatBuffer vectors = FloatBuffer.allocate(h.n() * width);
        for (int v = 0; v < h.n(); v++) {
            vectors.put(Nd.floats(model.getWordVectorMatrix("n" + v)));
        }
        return vectors.array();
    }

    /** Nodes 0 to n - 1 are the columns; the rows follow. */
    List<int[]> walk(ParityCheck h, Random random) {
        double p = choices.get(TrainOptions.RETURN_P);
        double q = choices.get(TrainOptions.IN_OUT_Q);
        ParityCheck columns = h.transpose();
        int[][] neighbours = new int[h.n() + h.rows()][];
        IntFunction<int[]> checks =
                v -> Arrays.stream(columns.row(v)).map(r -> h.n() + r).toArray();
        Arrays.setAll(neighbours, node -> node < h.n() ? checks.apply(node) : h.row(node - h.n()));
        List<int[]> all = new ArrayList<>();
        for (int w = 0; w < Math.max(choices.get(TrainOptions.WALKS), neighbours.length); w++) {
            int start = w % neighbours.length;
            int[] walk = new int[neighbours[start].length == 0 ? 1 : choices.get(TrainOptions.WALK_LENGTH)];
            walk[0] = start;
            for (int i = 1; i < walk.length; i++) {
                int[] options = neighbours[walk[i - 1]];
                if (i > 1 && random.nextDouble() * (1 / p + (options.length - 1) / q) <= 1 / p) {
                    walk[i] = walk[i - 2];
                } else {
                    do {
                        walk[i] = options[random.nextInt(options.length)];
                    } while (i > 1 && walk[i] == walk[i - 2]);
                }
            }
            all.add(walk);
        }
        return all;
    }
}

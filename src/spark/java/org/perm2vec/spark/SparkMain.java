package org.perm2vec.spark;

import java.util.List;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.perm2vec.internal.cli.Main;

/** Runs {@code simulate} or {@code dataset} on a Spark cluster, with the same options and results as on one machine. */
public final class SparkMain {
    private SparkMain() {}

    /** Takes a perm2vec command line. */
    public static void main(String[] arguments) {
        if (arguments.length == 0 || !List.of("simulate", "dataset").contains(arguments[0])) {
            System.err.println("perm2vec: on Spark the first argument must be simulate or dataset");
            System.exit(2);
        }
        SparkConf settings = new SparkConf().setIfMissing("spark.app.name", "perm2vec " + arguments[0]);
        if (!settings.contains("spark.master")) {
            System.err.println("perm2vec: no Spark master is set; start this class with spark-submit --master ...");
            System.exit(2);
        }
        int status;
        try (JavaSparkContext spark = new JavaSparkContext(settings)) {
            status = Main.launch(List.of(arguments), new SparkCluster(spark));
        }
        // Cluster managers take an exit by the driver for a failure, whatever its code.
        if (status != 0) {
            System.exit(status);
        }
    }
}

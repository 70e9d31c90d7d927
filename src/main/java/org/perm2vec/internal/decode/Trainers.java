package org.perm2vec.internal.decode;

import java.util.Objects;
import java.util.Optional;
import org.perm2vec.internal.backend.UnavailableException;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.model.ModelKind;
import org.perm2vec.internal.option.Options;

/**
 * The ways to train a model in this installation. The small archive and the usual Python package leave out
 * Deeplearning4j.
 */
public final class Trainers {
    private static final String IN_PYTHON = "perm2vec.torch.train_ranker";

    private Trainers() {}

    private static boolean hasDeeplearning4j() {
        return Trainers.class.getResource("/org/deeplearning4j/nn/multilayer/MultiLayerNetwork.class") != null;
    }

    private static String howToGetIt() {
        return "get the full archive, perm2vec-"
                + Objects.requireNonNullElse(Trainers.class.getPackage().getImplementationVersion(), "VERSION")
                + ".tar.gz or .zip, or run pip install again with --force-reinstall --config-settings dl4j=yes";
    }

    /** Says what to get, before anything fails to link. */
    public static void requireDeeplearning4j() {
        if (!hasDeeplearning4j()) {
            throw new UnavailableException("this training needs Deeplearning4j, which this small build leaves out; "
                    + howToGetIt() + ". Without it, " + IN_PYTHON + " trains a compact ranker in Python");
        }
    }

    /** How to get a model that is not bundled. The command cannot call the user's {@code own} decoder. */
    static String remedy(ModelKind kind, Optional<String> group, boolean own) {
        String command = "'perm2vec train --model " + Names.of(kind)
                + group.map(name -> " --group " + name).orElse("") + "' and the same code options";
        String pass = ", and pass it as " + Options.WEIGHTS;
        String python = kind == ModelKind.WBP
                ? ""
                : "Python's " + IN_PYTHON + " makes "
                        + (kind == ModelKind.COMPACT ? "one" : "a ranker for " + Options.SELECT.with("compact"));
        if (own) {
            return python + "; pass that as " + Options.WEIGHTS;
        }
        if (hasDeeplearning4j()) {
            return "make one with " + command + pass + (python.isEmpty() ? "" : ". Without the command, " + python);
        }
        return (python.isEmpty() ? "" : python + ", to pass as " + Options.WEIGHTS + ". Or ")
                + "bring in Deeplearning4j: " + howToGetIt() + ". Then make one with " + command + pass;
    }
}

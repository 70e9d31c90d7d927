package org.perm2vec.internal.backend;

import java.util.List;

/** An optional runtime. It is loaded by name, so that nothing else links against its libraries. */
public interface Provider {
    /**
     * The back end that decodes.
     *
     * @throws UnavailableException with the reason and the remedy
     */
    Backend backend(Demand demand);

    /** As {@link #backend}, for the scorer of this name. */
    ScorerBackend scorer(String name, Demand demand);

    /** One line for each device. */
    List<String> devices();

    static Provider cuda() {
        // Loading JCuda unpacks its natives, which is slow and pointless without a driver.
        CudaLibrary.requireDriver();
        return load(
                "cuda.CudaProvider",
                "JCuda is not on the class path; add org.jcuda:jcuda and jcublas 12.6.0 with their natives");
    }

    static Provider tornado() {
        // The launcher says here why it could not set the scorer up.
        String fault = System.getProperty("perm2vec.tornado.fault");
        if (fault != null) {
            throw new UnavailableException(fault);
        }
        return load(
                "tornado.TornadoProvider",
                "no TornadoVM SDK is set up; install TornadoVM 5.2.0-jdk25"
                        + " (github.com/beehive-lab/TornadoVM), and point TORNADOVM_HOME at it");
    }

    private static Provider load(String name, String missing) {
        try {
            return Class.forName(Provider.class.getPackageName() + "." + name)
                    .asSubclass(Provider.class)
                    .getConstructor()
                    .newInstance();
        } catch (ReflectiveOperationException | LinkageError e) {
            throw e.getCause() instanceof UnavailableException cause ? cause : new UnavailableException(missing, e);
        }
    }
}

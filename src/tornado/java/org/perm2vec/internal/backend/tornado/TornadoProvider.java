package org.perm2vec.internal.backend.tornado;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.perm2vec.internal.backend.Backend;
import org.perm2vec.internal.backend.Demand;
import org.perm2vec.internal.backend.Provider;
import org.perm2vec.internal.backend.Scorer;
import org.perm2vec.internal.backend.ScorerBackend;
import org.perm2vec.internal.backend.UnavailableException;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.model.RankNetwork;
import uk.ac.manchester.tornado.api.TornadoExecutionPlan;
import uk.ac.manchester.tornado.api.common.TornadoDevice;
import uk.ac.manchester.tornado.api.enums.TornadoDeviceType;

/**
 * Finds TornadoVM's devices. They are numbered through all its back ends, and the default is a discrete GPU if there is
 * one.
 */
public final class TornadoProvider implements Provider {
    private static final Pattern BUILT_IN = Pattern.compile(
            "(?i)\\bU?HD Graphics|Iris|Intel\\(R\\) (Arc\\(TM\\) )?Graphics|Radeon(\\(TM\\))? (\\d+M )?Graphics|Apple");

    private final List<TornadoDevice> devices;

    public TornadoProvider() {
        if (System.getProperty("tornado.load.runtime.implementation") == null) {
            throw new UnavailableException(
                    "Java was started without the SDK's flags; use scripts/perm2vec, or add @$TORNADOVM_HOME/tornado-argfile");
        }
        // Otherwise a kernel that fails to compile would run as sequential Java, still under the device's name.
        System.setProperty("tornado.recover.bailout", "false");
        try {
            devices = TornadoExecutionPlan.getTornadoDeviceMap().getAllBackends().stream()
                    .flatMap(backend ->
                            IntStream.range(0, backend.getNumDevices()).mapToObj(backend::getDevice))
                    .toList();
        } catch (RuntimeException | LinkageError e) {
            throw new UnavailableException(
                    "TornadoVM cannot start (" + Objects.requireNonNullElse(e.getCause(), e)
                            + "); check 'tornado --devices'",
                    e);
        }
        if (devices.isEmpty()) {
            throw new UnavailableException("TornadoVM finds no device; install a driver for one of its back ends");
        }
    }

    @Override
    public Backend backend(Demand demand) {
        throw new UnavailableException("TornadoVM scores permutations, and does not run BP");
    }

    @Override
    public ScorerBackend scorer(String name, Demand demand) {
        List<Integer> chosen = demand.devices();
        int number = chosen.isEmpty() ? preferred() : chosen.getFirst();
        if (chosen.size() > 1 || number < 0 || number >= devices.size()) {
            throw new UnavailableException(
                    "it takes one of the devices 0 to " + (devices.size() - 1) + ", not " + chosen);
        }
        return new ScorerBackend() {
            @Override
            public String name() {
                return "tornado";
            }

            @Override
            public String describe() {
                return "tornado " + devices().get(number);
            }

            @Override
            public Scorer open(Code code, RankNetwork network, int worker) {
                return new TornadoScorer(code, network, devices.get(number), demand);
            }

            @Override
            public int batchPairs() {
                return devices.get(number).getDeviceType() == TornadoDeviceType.CPU
                        ? ScorerBackend.super.batchPairs()
                        : ScoringGraph.MOST_PAIRS;
            }
        };
    }

    /**
     * The number of the default device. GPUs come first. TornadoVM does not say which are built into the processor, so
     * that is judged by their names.
     */
    private int preferred() {
        Comparator<TornadoDevice> merit = Comparator.comparing(
                        (TornadoDevice device) -> device.getDeviceType() == TornadoDeviceType.GPU)
                .thenComparing(
                        device -> !BUILT_IN.matcher(device.getPhysicalDevice().getDeviceName())
                                .find())
                .thenComparingInt(device -> device.getPhysicalDevice().getDeviceMaxComputeUnits());
        return devices.indexOf(Collections.max(devices, merit));
    }

    @Override
    public List<String> devices() {
        return IntStream.range(0, devices.size())
                .mapToObj(i -> "device " + i + " (" + devices.get(i).getTornadoVMBackend() + ", "
                        + devices.get(i).getPhysicalDevice().getDeviceName() + ")")
                .toList();
    }
}

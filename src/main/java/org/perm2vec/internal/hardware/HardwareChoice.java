package org.perm2vec.internal.hardware;

import static org.perm2vec.internal.base.BadInputException.require;

import java.io.Serializable;
import java.util.List;
import org.perm2vec.internal.backend.Backend;
import org.perm2vec.internal.backend.Provider;
import org.perm2vec.internal.backend.ScorerBackend;
import org.perm2vec.internal.backend.UnavailableException;
import org.perm2vec.internal.backend.cpu.CpuBackend;
import org.perm2vec.internal.backend.cpu.Kernels;
import org.perm2vec.internal.base.Monitor;
import org.perm2vec.internal.base.Names;

/**
 * The hardware that a user asks for. It is resolved on the machine that does the work.
 *
 * @param devices GPU numbers; empty for all
 * @param threads CPU threads; 0 for all cores
 */
public record HardwareChoice(BackendName backend, ScorerName scorer, List<Integer> devices, int threads)
        implements Serializable {
    private static final int MAX_THREADS = 1024;

    /** The values of --backend. */
    public enum BackendName {
        AUTO,
        CPU,
        CUDA
    }

    /** The values of --scorer. */
    public enum ScorerName {
        AUTO,
        CPU,
        CUBLAS,
        TORNADO
    }

    public HardwareChoice {
        require(
                threads >= 0 && threads <= MAX_THREADS,
                "--threads must be between 1 and " + MAX_THREADS + ", not " + threads);
        boolean onCpu = backend == BackendName.CPU && (scorer == ScorerName.AUTO || scorer == ScorerName.CPU);
        require(devices.isEmpty() || !onCpu, "--devices has no effect with --backend cpu");
    }

    public static HardwareChoice parse(String backend, String scorer, List<Integer> devices, int threads) {
        BackendName where = Names.parse(BackendName.class, backend, "--backend");
        return new HardwareChoice(
                where, Names.parse(ScorerName.class, scorer, "--scorer"), List.copyOf(devices), threads);
    }

    /** The hardware for a decoder. */
    public Hardware open(Workload work, Monitor monitor) {
        require(
                work.runsBp() || backend != BackendName.CUDA,
                "--decoder " + work.label() + " runs only on the CPU, not on --backend cuda");
        Backend chosen = work.runsBp() ? openBackend(monitor) : cpu();
        if (!work.needsScorer() && scorer == ScorerName.AUTO) {
            return new Hardware(chosen, Kernels.fastest());
        }
        ScorerBackend scoring = openScorer(chosen, monitor);
        require(
                work.needsScorer() || scorer == ScorerName.CPU,
                "--scorer " + Names.of(scorer) + " has no effect: " + work.label() + " uses no model");
        return new Hardware(chosen, scoring);
    }

    public Backend openBackend(Monitor monitor) {
        if (backend != BackendName.AUTO || !gpus().isEmpty()) {
            return backendNamed(backend);
        }
        try {
            return backendNamed(BackendName.CUDA);
        } catch (UnavailableException e) {
            monitor.note("using the CPU, since " + e.getMessage());
            return cpu();
        }
    }

    /** One back end, whatever was chosen; "auto" stands for CUDA here. */
    public Backend backendNamed(BackendName name) {
        try {
            return name == BackendName.CPU ? cpu() : Provider.cuda().backend(gpus());
        } catch (UnavailableException e) {
            throw new UnavailableException("the cuda back end cannot run: " + e.getMessage(), e);
        }
    }

    /** With --scorer tornado, --devices numbers TornadoVM's devices, not CUDA's. */
    private List<Integer> gpus() {
        return scorer == ScorerName.TORNADO ? List.of() : devices;
    }

    /** Auto follows the back end, where the words are. It never picks TornadoVM, which is slower wherever it was measured. */
    private ScorerBackend openScorer(Backend chosen, Monitor monitor) {
        if (scorer != ScorerName.AUTO || chosen instanceof CpuBackend) {
            return scorerNamed(scorer);
        }
        try {
            return scorerNamed(ScorerName.CUBLAS);
        } catch (UnavailableException e) {
            monitor.note("scoring on the CPU, since " + e.getMessage());
            return Kernels.fastest();
        }
    }

    /** One scorer, whatever was chosen; "auto" stands for the CPU here. */
    public ScorerBackend scorerNamed(ScorerName name) {
        try {
            return switch (name) {
                case AUTO, CPU -> Kernels.fastest();
                case CUBLAS -> Provider.cuda().scorer(gpus());
                case TORNADO -> Provider.tornado().scorer(scorer == ScorerName.TORNADO ? devices : List.of());
            };
        } catch (UnavailableException e) {
            throw new UnavailableException("the " + Names.of(name) + " scorer cannot run: " + e.getMessage(), e);
        }
    }

    public int cpuThreads() {
        return threads > 0 ? threads : Runtime.getRuntime().availableProcessors();
    }

    private Backend cpu() {
        return CpuBackend.fastest(cpuThreads());
    }
}

package org.perm2vec.internal.request;

import static org.perm2vec.internal.base.BadInputException.require;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.perm2vec.internal.backend.Backend;
import org.perm2vec.internal.backend.Demand;
import org.perm2vec.internal.backend.Provider;
import org.perm2vec.internal.backend.ScorerBackend;
import org.perm2vec.internal.backend.UnavailableException;
import org.perm2vec.internal.backend.cpu.CpuBackend;
import org.perm2vec.internal.backend.cpu.Kernels;
import org.perm2vec.internal.base.Machine;
import org.perm2vec.internal.base.Monitor;
import org.perm2vec.internal.decode.Constituent;
import org.perm2vec.internal.decode.DecoderSpec;
import org.perm2vec.internal.decode.Ensemble;
import org.perm2vec.internal.decode.Hardware;
import org.perm2vec.internal.decode.OwnConstituent;
import org.perm2vec.internal.option.Choices;
import org.perm2vec.internal.option.Options;
import org.perm2vec.internal.simd.Simd;

/**
 * The hardware that a user asks for. It is resolved on the machine that does the work.
 *
 * @param devices GPU numbers; empty for all
 * @param threads CPU threads; 0 for all cores
 */
public record HardwareChoice(String backend, String scorer, List<Integer> devices, int threads)
        implements Serializable {
    /** A job of less work runs on scalar code. The unit is the multiply-add of {@link DecoderSpec#workPerWord}. */
    private static final double SMALL_JOB = 6e8;

    public HardwareChoice {
        boolean onCpu = backend.equals("cpu") && scorer.matches("auto|cpu");
        require(devices.isEmpty() || !onCpu, Options.DEVICES + " has no effect with " + Options.BACKEND.with("cpu"));
    }

    public static HardwareChoice of(Choices choices) {
        return new HardwareChoice(
                choices.get(Options.BACKEND),
                choices.get(Options.SCORER),
                choices.get(Options.DEVICES),
                choices.find(Options.THREADS).orElse(0));
    }

    /** The hardware for a decoder. */
    public Hardware open(DecoderSpec spec, Monitor monitor) {
        return open(spec, Demand.ENDLESS, monitor);
    }

    /** The hardware for a job of at most this many words. Unless CUDA is asked for, a decoder with no CUDA kernel takes the CPU. */
    public Hardware open(DecoderSpec spec, long words, Monitor monitor) {
        boolean asked = backend.equals("cuda");
        require(
                asked || spec.hasCudaKernel() || devices.isEmpty(),
                Options.DEVICES + " has no effect: " + spec.label()
                        + (spec.isOwn() ? " chooses its own device" : " runs only on the CPU"));
        if (asked) {
            tellPlaces(spec, true, monitor);
        }
        Backend chosen = asked || spec.hasCudaKernel() ? openBackend(words, monitor) : cpuFor(spec);
        if (!asked) {
            tellPlaces(spec, !(chosen instanceof CpuBackend), monitor);
        }
        ScorerBackend scoring = Kernels.fastest();
        if (spec.needsScorer() || !scorer.equals("auto")) {
            scoring = openScorer(spec, chosen, words, monitor);
            scoring.notes().stream()
                    .filter(note -> !chosen.notes().contains(note))
                    .forEach(monitor::note);
            require(
                    spec.needsScorer() || scorer.equals("cpu"),
                    Options.SCORER.with(scorer) + " has no effect: " + spec.label() + " uses no model");
        }
        // Scalar code gives the same bits, and ends a small job before the JIT could have compiled the vector kernels.
        boolean small = chosen instanceof CpuBackend && words * spec.workPerWord() < SMALL_JOB;
        return new Hardware(small ? CpuBackend.reference() : chosen, scoring);
    }

    /** Says what runs where, for each constituent that lacks a kernel which the hardware could use. */
    private void tellPlaces(DecoderSpec spec, boolean onGpu, Monitor monitor) {
        String onDevice = spec.stages().stream()
                .filter(Ensemble::hasCudaKernel)
                .map(stage -> ", and runs " + stage.constituent().name())
                .collect(Collectors.joining());
        for (Ensemble stage : spec.stages()) {
            Constituent one = stage.constituent();
            if (stage.hasCudaKernel() || one instanceof OwnConstituent) {
                continue;
            }
            if (onGpu || (backend.equals("auto") && Machine.hasNvidiaHardware())) {
                monitor.note((one.tier() == Constituent.Tier.CUDA ? stage.label() : one.name())
                        + " has no CUDA kernel, so it runs only on the CPU"
                        + (onGpu ? "; the GPU holds the words" + onDevice : ""));
            }
            if (one.tier() == Constituent.Tier.SCALAR && Simd.available()) {
                monitor.note(one.name() + " has no vector kernel, so it runs on scalar code");
            }
        }
    }

    public Backend openBackend(Monitor monitor) {
        return openBackend(Demand.ENDLESS, monitor);
    }

    private Backend openBackend(long words, Monitor monitor) {
        try {
            Backend opened = backendNamed(backend, words);
            opened.notes().forEach(monitor::note);
            return opened;
        } catch (UnavailableException e) {
            if (!backend.equals("auto") || !gpus().isEmpty()) {
                throw e;
            }
            if (!(e.getCause() instanceof UnavailableException.NoHardware)) {
                monitor.note("warning: using the CPU, since " + e.getMessage());
            }
            return cpu();
        }
    }

    /** Opens the back end of this name, even if the user chose another. Here "auto" means CUDA. */
    public Backend backendNamed(String name, long words) {
        try {
            return name.equals("cpu") ? cpu() : Provider.cuda().backend(new Demand(gpus(), cpuThreads(), words));
        } catch (UnavailableException e) {
            throw new UnavailableException("the cuda back end cannot run: " + e.getMessage(), e);
        }
    }

    /** With --scorer tornado, --devices numbers TornadoVM's devices, not CUDA's. */
    private List<Integer> gpus() {
        return scorer.equals("tornado") ? List.of() : devices;
    }

    /**
     * Auto follows the back end, where the words are. On a GPU it takes cuBLAS only for a model that the fused scorer cannot hold. It never picks
     * TornadoVM, which is slower wherever it was measured.
     */
    private ScorerBackend openScorer(DecoderSpec spec, Backend chosen, long words, Monitor monitor) {
        if (!scorer.equals("auto") || chosen instanceof CpuBackend) {
            return scorerFor(spec, scorer, words);
        }
        List<String> faults = new ArrayList<>();
        for (String name : List.of("cuda", "cublas")) {
            try {
                ScorerBackend found = scorerFor(spec, name, words);
                faults.forEach(fault -> monitor.note("scoring with " + name + ", since " + fault));
                return found;
            } catch (UnavailableException e) {
                faults.add(String.valueOf(e.getMessage()));
            }
        }
        monitor.note("warning: scoring on the CPU, since " + String.join(", and ", faults));
        return Kernels.fastest();
    }

    private ScorerBackend scorerFor(DecoderSpec spec, String name, long words) {
        ScorerBackend found = scorerNamed(name, words);
        try {
            spec.networks().forEach(network -> found.requireFit(spec.code(), network));
            return found;
        } catch (UnavailableException e) {
            throw new UnavailableException("the " + name + " scorer cannot run this model: " + e.getMessage(), e);
        }
    }

    /** Opens the scorer of this name, even if the user chose another. Here "auto" means the CPU. */
    public ScorerBackend scorerNamed(String name, long words) {
        List<Integer> own = scorer.equals("tornado") ? devices : List.of();
        try {
            return switch (name) {
                case "cuda", "cublas" -> Provider.cuda().scorer(name, new Demand(gpus(), cpuThreads(), words));
                case "tornado" -> Provider.tornado().scorer(name, new Demand(own, cpuThreads(), words));
                default -> Kernels.fastest();
            };
        } catch (UnavailableException e) {
            throw new UnavailableException("the " + name + " scorer cannot run: " + e.getMessage(), e);
        }
    }

    public int cpuThreads() {
        return threads > 0 ? threads : Runtime.getRuntime().availableProcessors();
    }

    /** Threads take turns with a user's decoder. One can prepare a batch while another has its turn, and more would only make the batches smaller. */
    private Backend cpuFor(DecoderSpec spec) {
        boolean inTurns =
                spec.stages().size() == 1 && spec.constituent() instanceof OwnConstituent own && !own.threadSafe();
        return inTurns && threads == 0 ? CpuBackend.fastest(Math.min(2, cpuThreads())) : cpu();
    }

    private Backend cpu() {
        return CpuBackend.fastest(cpuThreads());
    }
}

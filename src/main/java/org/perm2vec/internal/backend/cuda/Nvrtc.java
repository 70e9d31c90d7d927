package org.perm2vec.internal.backend.cuda;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import jcuda.nvrtc.JNvrtc;
import jcuda.nvrtc.nvrtcProgram;
import jcuda.nvrtc.nvrtcResult;
import org.perm2vec.internal.backend.DeviceException;
import org.perm2vec.internal.backend.UnavailableException;

/** NVIDIA's run-time compiler. It needs no GPU. */
final class Nvrtc {
    private Nvrtc() {}

    /**
     * A compiled module.
     *
     * @param image machine code, or PTX ending in a zero byte
     */
    record Compiled(byte[] image, String log) {}

    static String version() {
        int[] major = new int[1];
        int[] minor = new int[1];
        check(JNvrtc.nvrtcVersion(major, minor), "nvrtcVersion");
        return major[0] + "." + minor[0];
    }

    /** Machine code for this architecture; for a GPU newer than the compiler, PTX that its driver translates. */
    static String target(int architecture) {
        int[] count = new int[1];
        check(JNvrtc.nvrtcGetNumSupportedArchs(count), "nvrtcGetNumSupportedArchs");
        int[] supported = new int[count[0]];
        check(JNvrtc.nvrtcGetSupportedArchs(supported), "nvrtcGetSupportedArchs");
        int nearest = Arrays.stream(supported)
                .filter(known -> known <= architecture)
                .max()
                .orElseThrow(() -> new UnavailableException(
                        "NVRTC " + version() + " cannot compile for a GPU as old as sm_" + architecture));
        return (nearest == architecture ? "sm_" : "compute_") + nearest;
    }

    static Compiled compile(KernelSource source, String target) {
        nvrtcProgram program = new nvrtcProgram();
        String[] names = source.headers().keySet().toArray(String[]::new);
        String[] texts = source.headers().values().toArray(String[]::new);
        int created = JNvrtc.nvrtcCreateProgram(program, source.text(), source.name(), names.length, texts, names);
        check(created, "nvrtcCreateProgram");
        try {
            String[] options =
                    source.with("--gpu-architecture=" + target).options().toArray(String[]::new);
            int result = JNvrtc.nvrtcCompileProgram(program, options.length, options);
            String[] log = new String[1];
            check(JNvrtc.nvrtcGetProgramLog(program, log), "nvrtcGetProgramLog");
            check(result, "compiling " + source.name() + " for " + target + "\n" + log[0]);
            return new Compiled(target.startsWith("sm_") ? machineCode(program) : ptx(program), log[0]);
        } finally {
            check(JNvrtc.nvrtcDestroyProgram(program), "nvrtcDestroyProgram");
        }
    }

    private static byte[] machineCode(nvrtcProgram program) {
        long[] size = new long[1];
        check(JNvrtc.nvrtcGetCUBINSize(program, size), "nvrtcGetCUBINSize");
        byte[] image = new byte[Math.toIntExact(size[0])];
        check(JNvrtc.nvrtcGetCUBIN(program, image), "nvrtcGetCUBIN");
        return image;
    }

    private static byte[] ptx(nvrtcProgram program) {
        String[] text = new String[1];
        check(JNvrtc.nvrtcGetPTX(program, text), "nvrtcGetPTX");
        return (text[0] + "\0").getBytes(StandardCharsets.UTF_8);
    }

    private static void check(int result, String call) {
        if (result != nvrtcResult.NVRTC_SUCCESS) {
            throw new DeviceException(nvrtcResult.stringFor(result) + " from " + call);
        }
    }
}

package org.perm2vec.internal.backend;

import java.lang.foreign.Arena;
import java.lang.foreign.SymbolLookup;

/** The NVIDIA libraries that JCuda links against. Looking for them first names the one that is missing. */
public enum CudaLibrary {
    DRIVER("libcuda.so.1", "nvcuda.dll"),
    NVRTC("libnvrtc.so.12", "nvrtc64_120_0.dll"),
    CUBLAS("libcublas.so.12", "cublas64_12.dll");

    private final String file;

    CudaLibrary(String linux, String windows) {
        file = System.getProperty("os.name", "").startsWith("Windows") ? windows : linux;
    }

    public void require() {
        try {
            SymbolLookup.libraryLookup(file, Arena.global());
        } catch (IllegalArgumentException | IllegalCallerException e) {
            String remedy = this == DRIVER
                    ? "install the NVIDIA driver"
                    : "install CUDA 12 and put its libraries on the library path; CUDA 13's will not do";
            throw new UnavailableException(file + " was not found; " + remedy, e);
        }
    }
}

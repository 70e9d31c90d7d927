package org.perm2vec.internal.io;

import static org.perm2vec.internal.base.BadInputException.require;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.util.List;

/** Little-endian float32 values with no header, as GNU Radio's file sink writes them. */
final class RawRows implements SoftValues.Rows {
    /** Bytes of another type read as floats spread over all exponents; soft values never do. */
    private static final float WILD = 1e12f;

    private final Input input;
    private final int n;
    private long bytes;

    RawRows(Input input, int n, Location location) throws IOException {
        this.input = input;
        this.n = n;
        String extension = InputFiles.extension(location.file());
        require(
                input.content != Content.BINARY || !List.of("npy", "mat", "csv").contains(extension),
                input.source + " does not start as a ." + extension
                        + " file does; it is damaged, or if it holds raw float32, rename it to .f32");
        if (Files.isRegularFile(location.file())) {
            checkWhole(Files.size(location.file()));
        }
    }

    private void checkWhole(long size) {
        require(
                size % (4L * n) == 0,
                input.source + " is read as raw float32, but its " + size + " bytes are not a whole number of words of "
                        + 4 * n + " bytes; it is truncated, or --code is wrong");
    }

    @Override
    public int read(float[] out, int most) throws IOException {
        byte[] chunk = input.stream.readNBytes(4 * n * most);
        bytes += chunk.length;
        checkWhole(bytes);
        int values = chunk.length / 4;
        ByteBuffer.wrap(chunk).order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer().get(out, 0, values);
        int huge = 0;
        int tiny = 0;
        for (int i = 0; i < values; i++) {
            float magnitude = Math.abs(out[i]);
            huge += magnitude > WILD && Float.isFinite(magnitude) ? 1 : 0;
            tiny += magnitude > 0 && magnitude < 1 / WILD ? 1 : 0;
        }
        require(
                tiny == 0 || 10L * (huge + tiny) < values,
                input.source
                        + " does not look like little-endian float32; if it holds doubles, integers or big-endian values, save it as .npy");
        return values / n;
    }

    @Override
    public void close() {}
}

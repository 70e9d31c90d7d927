package org.perm2vec.internal.base;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;

/** SHA-256, for fingerprints and checksums. */
public final class Digests {
    private Digests() {}

    public static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JDK has SHA-256", e);
        }
    }

    public static String hex(MessageDigest digest) {
        return HexFormat.of().formatHex(digest.digest());
    }

    public static String of(byte[] bytes) {
        return HexFormat.of().formatHex(sha256().digest(bytes));
    }

    /** The digest of the arrays, one after another, as little-endian 32-bit integers. */
    public static String of(int[]... arrays) {
        MessageDigest digest = sha256();
        for (int[] array : arrays) {
            ByteBuffer bytes = ByteBuffer.allocate(4 * array.length).order(ByteOrder.LITTLE_ENDIAN);
            bytes.asIntBuffer().put(array);
            digest.update(bytes);
        }
        return hex(digest);
    }

    public static String of(Path file) throws IOException {
        MessageDigest digest = sha256();
        try (InputStream in = new DigestInputStream(Files.newInputStream(file), digest)) {
            in.transferTo(OutputStream.nullOutputStream());
        }
        return hex(digest);
    }

    /** As {@link #of(int[]...)}, on the bits of the floats. */
    public static String ofFloats(List<float[]> arrays) {
        return of(arrays.stream()
                .map(array -> IntStream.range(0, array.length)
                        .map(i -> Float.floatToRawIntBits(array[i]))
                        .toArray())
                .toArray(int[][]::new));
    }
}

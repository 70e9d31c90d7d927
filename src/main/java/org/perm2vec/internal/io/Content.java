package org.perm2vec.internal.io;

import static org.perm2vec.internal.base.BadInputException.require;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

/** What a file holds, judged by its first bytes. */
enum Content {
    NPY,
    NPZ,
    MAT5,
    MAT4,
    OCTAVE,
    TEXT,
    BINARY;

    static final int HEAD = 4096;

    /** Whether it holds arrays with their shapes. */
    boolean isShaped() {
        return this != TEXT && this != BINARY;
    }

    static boolean isGzip(byte[] head) {
        return new String(head, StandardCharsets.ISO_8859_1).startsWith("\u001f\u008b\b");
    }

    static Content of(String source, byte[] head) {
        String start = new String(head, StandardCharsets.ISO_8859_1);
        require(head.length > 0, source + " is empty");
        require(
                !isGzip(head)
                        && !start.startsWith("\u00fd7zXZ")
                        && !start.startsWith("(\u00b5/\u00fd")
                        && !start.matches("(?s)BZh\\d1AY&SY.*"),
                source + " is compressed twice, or by xz, zstd or bzip2; unpack it, or use gzip");
        require(
                !start.startsWith("MATLAB 7.3") && !start.startsWith("\u0089HDF"),
                source + " is an HDF5 file; in MATLAB save it with -v7, or else as .npy");
        require(!start.startsWith("Octave-1-"), source + " is in Octave's binary format; save it with -v7 or -text");
        if (start.startsWith("\u0093NUMPY")) {
            return NPY;
        }
        if (start.startsWith("PK\3\4")) {
            return NPZ;
        }
        if (start.startsWith("MATLAB 5.0 MAT-file")) {
            return MAT5;
        }
        if (Mat4File.starts(head)) {
            return MAT4;
        }
        String text = new String(head, charset(head));
        long control = text.chars()
                .filter(c -> c < ' ' && "\t\n\r\f\u001a".indexOf(c) < 0)
                .count();
        long plain = text.chars().filter(c -> c < 0x7f).count();
        return control > 0 || 3 * plain < 2L * text.length() ? BINARY : OctaveFile.starts(text) ? OCTAVE : TEXT;
    }

    /**
     * UTF-16 by its byte-order mark or its zero bytes, else UTF-8. Other encodings agree with UTF-8 on every number.
     */
    static Charset charset(byte[] head) {
        if (head.length >= 2) {
            int mark = (head[0] & 0xff) << 8 | (head[1] & 0xff);
            if (mark == 0xfffe || (head[0] > 0 && head[1] == 0)) {
                return StandardCharsets.UTF_16LE;
            }
            if (mark == 0xfeff || (head[0] == 0 && head[1] > 0)) {
                return StandardCharsets.UTF_16BE;
            }
        }
        return StandardCharsets.UTF_8;
    }
}

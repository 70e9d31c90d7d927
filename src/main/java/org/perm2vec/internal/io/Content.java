package org.perm2vec.internal.io;

import static org.perm2vec.internal.base.BadInputException.require;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

/** What a file holds, judged by its first bytes. */
enum Content {
    NPY,
    MAT,
    TEXT,
    BINARY;

    static final int HEAD = 4096;

    /** Looks ahead in a stream that supports marks. */
    static byte[] peek(InputStream in) throws IOException {
        in.mark(HEAD);
        byte[] head = in.readNBytes(HEAD);
        in.reset();
        return head;
    }

    static Content of(String source, byte[] head) {
        String start = new String(head, StandardCharsets.ISO_8859_1);
        require(head.length > 0, source + " is empty");
        require(
                !start.startsWith("PK\3\4") && !start.startsWith("\u001f\u008b\b"),
                source + " is an archive (.npz, .xlsx, .zip or .gz); unpack it, or save the array as .npy or CSV");
        require(
                !start.startsWith("MATLAB 7.3") && !start.startsWith("\u0089HDF"),
                source + " is an HDF5 file; in MATLAB save it with -v7, or else as .npy");
        if (start.startsWith("\u0093NUMPY")) {
            return NPY;
        }
        if (start.startsWith("MATLAB 5.0 MAT-file")) {
            return MAT;
        }
        String text = new String(head, charset(head));
        long control = text.chars()
                .filter(c -> c < ' ' && "\t\n\r\f\u001a".indexOf(c) < 0)
                .count();
        long plain = text.chars().filter(c -> c < 0x7f).count();
        return control == 0 && 3 * plain >= 2L * text.length() ? TEXT : BINARY;
    }

    /** UTF-16 by its byte-order mark or its zero bytes, else UTF-8. Other encodings agree with UTF-8 on every number. */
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

package org.perm2vec.internal.io;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.ZipException;
import org.perm2vec.internal.base.BadInputException;

/** A stream that is being decompressed. It reports damage as bad input, not as a failure of I/O. */
final class Unpacking extends InputStream {
    /** Opening reads a header, and so can fail as reading can. */
    interface Opener {
        InputStream open() throws IOException;
    }

    private final String source;
    private final InputStream in;

    Unpacking(String source, Opener opener) throws IOException {
        this.source = source;
        try {
            in = opener.open();
        } catch (ZipException | EOFException e) {
            throw damaged(source, e);
        }
    }

    static BadInputException damaged(String source, Exception cause) {
        return new BadInputException(source + " is a truncated or damaged archive; copy or save it again", cause);
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] bytes, int from, int length) throws IOException {
        try {
            return in.read(bytes, from, length);
        } catch (ZipException | EOFException e) {
            throw damaged(source, e);
        }
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}

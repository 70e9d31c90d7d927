package org.perm2vec;

import static org.perm2vec.internal.base.BadInputException.require;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.perm2vec.internal.base.BadInputException;
import org.perm2vec.internal.base.Notes;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.Codes;
import org.perm2vec.internal.code.Matrices;
import org.perm2vec.internal.code.ParityCheck;
import org.perm2vec.internal.code.PermutationTable;
import org.perm2vec.internal.io.Location;
import org.perm2vec.internal.io.MatrixFiles;
import org.perm2vec.internal.option.Choices;
import org.perm2vec.internal.option.Option;
import org.perm2vec.internal.option.Options;
import org.perm2vec.internal.request.CodeRequest;

/** A binary linear code, with the parity-check matrix and the permutations that decode it. Immutable. */
public final class LinearCode {
    private static final int CHUNK_BITS = 1 << 18;

    private final Choices choices;
    private final Code code;
    private final List<String> notes;

    LinearCode(Choices choices, Code code, List<String> notes) {
        this.choices = choices.only(Options.FOR_CODE);
        this.code = code;
        this.notes = notes;
    }

    private static LinearCode named(String name) {
        return new LinearCode(builder(name).choices, Codes.named(name), List.of());
    }

    /** The narrow-sense primitive BCH code, with its systematic matrix. Bit i is the coefficient of x^i. */
    public static LinearCode bch(int n, int k) {
        return named("bch:" + n + "," + k);
    }

    /** The BCH code of length n - 1 with an overall parity bit last, and its systematic matrix. */
    public static LinearCode extendedBch(int n, int k) {
        return named("ebch:" + n + "," + k);
    }

    /** The Reed-Muller code of order r and length 2^m, with its systematic matrix. */
    public static LinearCode reedMuller(int r, int m) {
        return named("rm:" + r + "," + m);
    }

    /** The code of the parity-check matrix in a file, in any form that docs/formats.md lists. */
    public static LinearCode read(Path file) throws IOException {
        MatrixFiles.StoredMatrix read = MatrixFiles.open(new Location(file, null), "H");
        Choices choices = builder(file.toAbsolutePath().toString()).choices;
        Notes notes = new Notes();
        Code code = new CodeRequest(choices)
                .of(String.valueOf(file.getFileName()), read, notes)
                .code();
        return new LinearCode(choices, code, notes.lines());
    }

    /**
     * Starts from a name such as "bch:63,45" or "golay:24", or from a matrix file, as the option {@code --code} does.
     */
    public static Builder builder(String code) {
        return new Builder(code, null);
    }

    /**
     * Starts from a matrix of zeros and ones. It is the parity-check matrix H, unless {@link Builder#generator} says
     * otherwise.
     */
    public static Builder builder(byte[][] matrix) {
        return new Builder("the matrix", matrixOf(matrix));
    }

    static ParityCheck matrixOf(byte[][] matrix) {
        require(matrix.length > 0 && matrix[0].length > 0, "the matrix is empty");
        int[][] rows = new int[matrix.length][];
        for (int r = 0; r < rows.length; r++) {
            byte[] row = matrix[r];
            require(
                    row.length == matrix[0].length,
                    "row " + r + " of the matrix has " + row.length + " values, and row 0 has " + matrix[0].length);
            require(
                    IntStream.range(0, row.length).allMatch(i -> (row[i] & ~1) == 0),
                    "row " + r + " of the matrix holds other values than 0 and 1");
            rows[r] = IntStream.range(0, row.length).filter(i -> row[i] == 1).toArray();
        }
        return new ParityCheck(matrix[0].length, rows);
    }

    /** The number of bits that are sent for a codeword. Punctured bits do not count. */
    public int n() {
        return code.transmittedLength();
    }

    /** The number of bits in a message. */
    public int k() {
        return code.dimension();
    }

    /** A lower bound on the minimum distance. */
    public int distance() {
        return code.sentDistance();
    }

    /** A copy of the parity-check matrix H. It has a column for each bit of a codeword, including punctured bits. */
    public byte[][] parityCheck() {
        ParityCheck h = Matrices.checksOfSent(code);
        return IntStream.range(0, h.rows()).mapToObj(h::denseRow).toArray(byte[][]::new);
    }

    /**
     * The column of {@link #parityCheck} that holds each message bit. The array is empty if the code encodes with a
     * generator matrix that has no such columns.
     */
    public int[] messagePositions() {
        return code.layout().positionsOf(code.layout().messageColumns());
    }

    /** How many permutations there are to select from. */
    public int permutationCount() {
        return code.permutations().count();
    }

    /**
     * The permutation p with this number, where permuted[i] = word[p[i]]. It is longer than n if the decoder has bits
     * that are not sent. Those follow the word's own bits: first the zeros of a shortened code, then the erased bits.
     */
    public int[] permutation(int number) {
        Buffers.requirePermutation(number, code);
        int[] columns = code.layout().sentFirst();
        return PermutationTable.compose(
                PermutationTable.inverse(columns),
                PermutationTable.compose(code.permutations().get(number), columns));
    }

    /** Remarks from reading the code. Warnings begin with "warning: ". */
    public List<String> notes() {
        return notes;
    }

    /**
     * Encodes one message. The default encoding is systematic, except for a polar code. For a BCH code, the message is
     * by default the first k bits of the codeword.
     *
     * @param message k values, each 0 or 1
     * @return n values, each 0 or 1
     */
    public byte[] encode(byte[] message) {
        require(message.length == k(), "a message of " + code.name() + " has " + k() + " bits, not " + message.length);
        for (int i = 0; i < message.length; i++) {
            if (message[i] != 0 && message[i] != 1) {
                throw new BadInputException("message[" + i + "] is " + message[i] + ", not 0 or 1");
            }
        }
        return code.encode(message, 1);
    }

    /** Encodes messages [words, k] into codewords [words, n]. */
    public void encode(ByteBuffer messages, ByteBuffer codewords) {
        int words = Buffers.rows(messages, k(), "messages");
        Buffers.requireRoom(codewords, words, n(), "codewords");
        int size = CHUNK_BITS / code.motherLength();
        for (int first = 0; first < words; first += size) {
            int count = Math.min(size, words - first);
            codewords
                    .slice()
                    .put(first * n(), code.encode(Buffers.bits(messages, first, count, k(), "messages"), count));
        }
    }

    Choices choices() {
        return choices;
    }

    Code code() {
        return code;
    }

    @Override
    public String toString() {
        return code.name();
    }

    /**
     * Collects a code's options. Each method takes the values of the command-line option of the same name, and has its
     * default. A builder is for one thread.
     */
    public static final class Builder {
        private final @Nullable ParityCheck array;
        private Choices choices;
        private @Nullable List<int[]> rows;

        private Builder(String code, @Nullable ParityCheck array) {
            choices = Choices.NONE.with(Options.CODE, code);
            this.array = array;
        }

        private <T> Builder set(Option<T> option, T value) {
            choices = choices.with(option, value);
            return this;
        }

        private Builder setPermutations(Option<String> option, String source, int @Nullable [][] given) {
            rows = given == null ? null : Arrays.stream(given).map(int[]::clone).toList();
            return set(option, source);
        }

        /** The form of the parity-check matrix that decodes: "systematic", "cyclic" or "cycle-reduced". */
        public Builder matrix(String form) {
            return set(Options.MATRIX, form);
        }

        /** Whether the given matrix is the generator matrix G, and not the parity-check matrix H. */
        public Builder generator(boolean holdsG) {
            return set(Options.GENERATOR, holdsG);
        }

        /** Whether the matrix is stored transposed. */
        public Builder transpose(boolean transposed) {
            return set(Options.TRANSPOSE, transposed);
        }

        /**
         * The order of a word's bits. With "lsb-first", bit i is the coefficient of x^i. With "msb-first", the highest
         * power comes first.
         */
        public Builder bitOrder(String order) {
            return set(Options.BIT_ORDER, order);
        }

        /** Where a word has its parity bits: "last" or "first". */
        public Builder parity(String place) {
            return set(Options.PARITY, place);
        }

        /** The primitive polynomial of a BCH code's field, such as "0x83". */
        public Builder fieldPolynomial(String bits) {
            return set(Options.FIELD_POLYNOMIAL, bits);
        }

        /**
         * How a message m is encoded: "systematic", or "generator" for m·G. G is the given generator matrix, or that of
         * a Reed-Muller or polar code.
         */
        public Builder encoding(String name) {
            return set(Options.ENCODING, Options.ENCODING.check(name));
        }

        /**
         * Adds a cyclic redundancy check (CRC) after the message. Give its polynomial with the leading term: "0xe21" is
         * 5G's CRC11.
         */
        public Builder crc(String polynomial) {
            return set(Options.CRC, polynomial);
        }

        /** The permutations to select from. See {@link Decoder.Builder#group}. */
        public Builder group(String name) {
            return set(Options.GROUP, name);
        }

        /** Takes the group that the permutations in this file generate. Each must map codewords to codewords. */
        public Builder automorphisms(String file) {
            return setPermutations(Options.AUTOMORPHISMS, file, null);
        }

        /** As {@link #automorphisms(String)}, for an array with one permutation in each row. Positions count from 0. */
        public Builder automorphisms(int[][] generators) {
            return setPermutations(Options.AUTOMORPHISMS, "the array", generators);
        }

        /** A file of permutations, to be used exactly as they are. */
        public Builder permutations(String file) {
            return setPermutations(Options.PERMUTATIONS, file, null);
        }

        /** As {@link #permutations(String)}, for an array with one permutation in each row. Positions count from 0. */
        public Builder permutations(int[][] list) {
            return setPermutations(Options.PERMUTATIONS, "the array", list);
        }

        /** Reads the files and checks the choices. */
        public LinearCode build() throws IOException {
            Notes notes = new Notes();
            try {
                CodeRequest.Opened opened = new CodeRequest(choices, array, rows).open(notes);
                opened.messageWarning().ifPresent(warning -> notes.note("warning: " + warning));
                return new LinearCode(choices, opened.code(), notes.lines());
            } catch (BadInputException e) {
                // A warning may name the cause.
                throw notes.lines().isEmpty()
                        ? e
                        : new BadInputException(e.getMessage() + "; " + String.join("; ", notes.lines()), e);
            }
        }
    }
}

package org.perm2vec.internal.io;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.perm2vec.internal.base.Monitor;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.model.Model;
import org.perm2vec.internal.model.ModelKind;

/** Finds models: in the user's files, or bundled with the release. */
public final class Models {
    public static final Format FORMAT = new Format("perm2vec-model", 1);

    private static final String FOLDER = "/org/perm2vec/models/";

    private Models() {}

    public static Model read(Path file) throws IOException {
        return SafeTensors.read(file, FORMAT);
    }

    /** Writes a model. An earlier file of that name is kept beside it. */
    public static void write(Path file, Model model, Monitor monitor) throws IOException {
        byte[] bytes = SafeTensors.encode(model, FORMAT);
        AtomicFile.checkWritable(file);
        Backup.before(file, bytes, monitor);
        AtomicFile.write(file, bytes);
    }

    private static String name(Code code, ModelKind kind, String decoder) {
        // A plain BCH code in the affine group has the matrix of its extension, so the two share their models.
        return (code.motherLength() % 2 == 0 ? "ebch-" : "bch-") + code.motherLength() + "-" + code.motherDimension()
                + "." + (kind == ModelKind.WBP ? "" : Names.of(kind) + ".") + decoder + ".safetensors";
    }

    /** Whether a model is bundled for the systematic matrix of this code. */
    public static boolean isBundledIfSystematic(Code code, ModelKind kind, String decoder) {
        return code.bch().isPresent()
                && resource(name(code, kind, decoder))
                        .filter(model -> model.suits(code.permutations()))
                        .isPresent();
    }

    /** The bundled model for this matrix, however the code was named, and for the constituent of this name. */
    public static Optional<Model> bundled(Code code, ModelKind kind, String decoder) {
        return bundledIn("", code, kind, decoder);
    }

    /** As {@link #bundled}, from a subfolder of the bundled models. The folder's name ends in a slash. */
    public static Optional<Model> bundledIn(String folder, Code code, ModelKind kind, String decoder) {
        return resource(folder + name(code, kind, decoder)).filter(model -> model.fits(code));
    }

    private static Optional<Model> resource(String name) {
        try (InputStream in = Models.class.getResourceAsStream(FOLDER + name)) {
            if (in == null) {
                return Optional.empty();
            }
            return Optional.of(SafeTensors.decode("bundled " + name, in.readAllBytes(), FORMAT));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The bundled models for this matrix, as in "gps+bp". */
    public static List<String> bundledFor(Code code) {
        List<String> found = new ArrayList<>();
        for (ModelKind kind : ModelKind.values()) {
            for (String decoder : List.of("bp", "wbp")) {
                if (bundled(code, kind, decoder).isPresent()) {
                    found.add(Names.of(kind) + (kind == ModelKind.WBP ? "" : "+" + decoder));
                }
            }
        }
        return found;
    }
}

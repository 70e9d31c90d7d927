package org.perm2vec.internal.io;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.perm2vec.internal.base.Names;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.code.NamedCode;
import org.perm2vec.internal.model.BpSettings;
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

    public static List<Model> readAll(List<Path> files) throws IOException {
        List<Model> models = new ArrayList<>();
        for (Path file : files) {
            models.add(read(file));
        }
        return models;
    }

    private static String name(Code code, ModelKind kind, BpSettings.Rule decoder) {
        // A plain BCH code in the affine group has the matrix of its extension, so the two share their models.
        return (code.isAffine() ? "ebch-" : "bch-") + code.n() + "-" + code.k() + "."
                + (kind == ModelKind.WBP ? "" : Names.of(kind) + ".") + Names.of(decoder) + ".safetensors";
    }

    /** Whether a model is bundled for the systematic matrix of this code. */
    public static boolean isBundledIfSystematic(Code code, ModelKind kind, BpSettings.Rule decoder) {
        NamedCode structure = code.structure();
        return structure != null
                && structure.bch().isPresent()
                && Models.class.getResource(FOLDER + name(code, kind, decoder)) != null;
    }

    /** The bundled model for this matrix, however the code was named, and for this decoder. */
    public static Optional<Model> bundled(Code code, ModelKind kind, BpSettings.Rule decoder) {
        return resource(name(code, kind, decoder), code);
    }

    /** The {@code gps} model that release 0.1.0 bundled, if a better one has replaced it. Stored work goes on with it. */
    public static Optional<Model> replaced(Code code, BpSettings.Rule decoder) {
        return resource("0.1.0/" + name(code, ModelKind.GPS, decoder), code);
    }

    private static Optional<Model> resource(String name, Code code) {
        try (InputStream in = Models.class.getResourceAsStream(FOLDER + name)) {
            if (in == null) {
                return Optional.empty();
            }
            return Optional.of(SafeTensors.decode("bundled " + name, in.readAllBytes(), FORMAT))
                    .filter(model -> model.fits(code));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The bundled models for this matrix, as in "gps+bp". */
    public static List<String> bundledFor(Code code) {
        List<String> found = new ArrayList<>();
        for (ModelKind kind : ModelKind.values()) {
            for (BpSettings.Rule decoder : BpSettings.Rule.values()) {
                if (bundled(code, kind, decoder).isPresent()) {
                    found.add(Names.of(kind) + (kind == ModelKind.WBP ? "" : "+" + Names.of(decoder)));
                }
            }
        }
        return found;
    }
}

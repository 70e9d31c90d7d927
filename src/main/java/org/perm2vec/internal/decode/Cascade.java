package org.perm2vec.internal.decode;

import static org.perm2vec.internal.base.BadInputException.require;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.perm2vec.internal.code.Code;
import org.perm2vec.internal.hardware.Worker;
import org.perm2vec.internal.model.ModelKind;

/** One decoder, then another on the words that the first leaves uncertified. */
record Cascade(DecoderSpec first, DecoderSpec second) implements DecoderSpec {
    Cascade {
        require(!first.runsBp() || !second.runsBp(), "--decoder and --post cannot both run BP; try --post osd:2");
    }

    @Override
    public Code code() {
        return first.code();
    }

    @Override
    public String label() {
        return first.label() + ", post " + second.label();
    }

    @Override
    public double workPerWord() {
        return Math.max(first.workPerWord(), second.workPerWord());
    }

    @Override
    public boolean runsBp() {
        return first.runsBp() || second.runsBp();
    }

    @Override
    public Set<ModelKind> models() {
        return Stream.concat(first.models().stream(), second.models().stream()).collect(Collectors.toSet());
    }

    @Override
    public Rescaling rescaling() {
        return (first.runsBp() ? first : second).rescaling();
    }

    @Override
    public boolean needsTrueLlrs() {
        return first.needsTrueLlrs() || second.needsTrueLlrs();
    }

    @Override
    public boolean boundsMl() {
        return first.boundsMl() || second.boundsMl();
    }

    @Override
    public Corrected corrected() {
        return Collections.max(List.of(first.corrected(), second.corrected()));
    }

    @Override
    public ObjectNode settings() {
        ObjectNode node = first.settings();
        ObjectNode post = second.settings();
        node.set("post", post.remove("decoder"));
        return second.runsBp() ? node.setAll(post) : node;
    }

    @Override
    public BatchDecoder open(Worker worker) {
        BatchDecoder before = first.open(worker);
        BatchDecoder after = second.open(worker);
        return words -> {
            before.decode(words);
            words.dropCertified();
            after.decode(words);
        };
    }
}

package org.perm2vec.internal.dataset;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;

/** A run of a shard's words: a buffer for each of {@link DatasetPlan#storages}, by name, as its bytes are stored. Chunks are reused. */
public record Chunk(Map<String, ByteBuffer> arrays) {
    public static Chunk of(DatasetPlan plan, int words, IntFunction<ByteBuffer> allocate) {
        Map<String, ByteBuffer> arrays = new HashMap<>();
        for (DatasetPlan.Storage array : plan.storages()) {
            int bytes = Math.toIntExact(array.wordBytes() * words);
            arrays.put(array.name(), allocate.apply(bytes).order(ByteOrder.LITTLE_ENDIAN));
        }
        return new Chunk(arrays);
    }

    public ByteBuffer array(String name) {
        return Objects.requireNonNull(arrays.get(name));
    }

    /** The next bytes of an array, which then count as written. */
    ByteBuffer next(String name, int bytes) {
        ByteBuffer array = array(name);
        return array.position(array.position() + bytes)
                .slice(array.position() - bytes, bytes)
                .order(ByteOrder.LITTLE_ENDIAN);
    }
}

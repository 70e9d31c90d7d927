package org.perm2vec.internal.dataset;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.Serializable;
import java.util.Map;
import java.util.TreeMap;
import org.perm2vec.internal.io.Json;

/**
 * A shard whose files are complete.
 *
 * @param checksums the SHA-256 of each file, by name
 * @param searchesOutOfBudget of its near-ML decisions; known only to the run that made it
 */
public record Shard(int index, int words, Map<String, String> checksums, long searchesOutOfBudget)
        implements Serializable {
    ObjectNode toJson() {
        ObjectNode node = Json.object().put("index", index).put("words", words);
        new TreeMap<>(checksums).forEach(node.putObject("sha256")::put);
        return node;
    }
}

package org.perm2vec.internal.dataset;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonProperty;
import java.io.Serializable;
import java.util.Map;

/**
 * A shard whose files are complete.
 *
 * @param checksums the SHA-256 of each file, by name
 * @param searchesOutOfBudget of its near-ML decisions; known only to the run that made it
 */
public record Shard(
        int index,
        int words,
        @JsonProperty("sha256") Map<String, String> checksums,
        @JsonIgnore long searchesOutOfBudget)
        implements Serializable {}

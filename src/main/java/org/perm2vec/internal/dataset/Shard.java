package org.perm2vec.internal.dataset;

import java.io.Serializable;
import java.util.Map;

/**
 * A shard whose files are complete.
 *
 * @param checksums the SHA-256 of each file, by name
 */
public record Shard(int index, int words, Map<String, String> checksums) implements Serializable {}

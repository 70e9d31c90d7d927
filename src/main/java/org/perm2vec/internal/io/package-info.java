/**
 * Reads and writes files: matrices, received words, arrays and models.
 *
 * <p>{@link MatrixFiles} reads a matrix, {@link WordFile} streams words, and {@link Models} finds models. The first two
 * recognise a format by its {@link Content}, and read any file of arrays as a {@link Table}. Output goes through
 * {@link AtomicFile}, so a file appears whole or not at all. docs/formats.md describes the formats.
 */
@NullMarked
package org.perm2vec.internal.io;

import org.jspecify.annotations.NullMarked;

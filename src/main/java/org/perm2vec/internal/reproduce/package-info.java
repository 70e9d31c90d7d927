/**
 * Measures the perm2vec paper's table, figures and claims again, for the {@code reproduce} command.
 *
 * <p>Each {@link Study} gets its points and models from {@link Experiments}, and adds its findings to a {@link Report}.
 * docs/reproduction/report.md is a copy of a full report, so a change to the report's prose belongs in both places.
 */
@NullMarked
package org.perm2vec.internal.reproduce;

import org.jspecify.annotations.NullMarked;

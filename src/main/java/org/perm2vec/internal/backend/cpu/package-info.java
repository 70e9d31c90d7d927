/** The CPU back end: Vector API kernels and their scalar twins. */
@NullMarked
package org.perm2vec.internal.backend.cpu;

import org.jspecify.annotations.NullMarked;

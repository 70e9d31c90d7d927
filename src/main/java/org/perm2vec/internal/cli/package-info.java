/** The command line. */
@NullMarked
package org.perm2vec.internal.cli;

import org.jspecify.annotations.NullMarked;

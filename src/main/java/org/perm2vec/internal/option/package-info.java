/** The options of every job, each declared once for the command line, Java and Python. */
@NullMarked
package org.perm2vec.internal.option;

import org.jspecify.annotations.NullMarked;

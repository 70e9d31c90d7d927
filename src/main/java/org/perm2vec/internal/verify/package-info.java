/** One list of cases that holds every back end and scorer against the scalar reference. */
@NullMarked
package org.perm2vec.internal.verify;

import org.jspecify.annotations.NullMarked;

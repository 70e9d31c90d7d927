/** The paper's table, figures and claims, measured again. */
@NullMarked
package org.perm2vec.internal.reproduce;

import org.jspecify.annotations.NullMarked;

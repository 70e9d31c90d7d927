/** Error rates by Monte Carlo simulation, and their files. */
@NullMarked
package org.perm2vec.internal.simulate;

import org.jspecify.annotations.NullMarked;

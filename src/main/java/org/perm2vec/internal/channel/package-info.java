/** BPSK over AWGN, from a counter-based generator. */
@NullMarked
package org.perm2vec.internal.channel;

import org.jspecify.annotations.NullMarked;

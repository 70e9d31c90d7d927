/**
 * The public API: {@link org.perm2vec.LinearCode}, {@link org.perm2vec.Decoder} and {@link org.perm2vec.DecodedWord}. All are
 * safe to share between threads. Programs written against this package keep working in later releases. Everything under
 * {@code org.perm2vec.internal} may change without notice.
 *
 * <p>Bad input raises an {@link java.lang.IllegalArgumentException} whose message names the cause. Start Java with
 * {@code --add-modules jdk.incubator.vector --enable-native-access=ALL-UNNAMED}; without the module the results are the same,
 * from slower scalar code.
 */
@NullMarked
package org.perm2vec;

import org.jspecify.annotations.NullMarked;

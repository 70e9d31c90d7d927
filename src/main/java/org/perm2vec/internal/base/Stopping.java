package org.perm2vec.internal.base;

import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;

/**
 * Lets work that can take long give up in the middle. Whoever starts the work says when it should stop, and its slow loops call {@link
 * #check}. The condition belongs to the thread, so the layers in between need not pass it on.
 */
public final class Stopping {
    private static final ScopedValue<BooleanSupplier> CONDITION = ScopedValue.newInstance();

    public interface Work<X extends Throwable> {
        void run() throws X;
    }

    /** What {@link #check} throws. */
    public static final class Stopped extends CancellationException {
        public Stopped() {
            super("the work in hand was given up");
        }
    }

    private Stopping() {}

    /** Does the work, which stops once this condition holds, or that of an enclosing call. Only this thread tests the condition. */
    public static <T, X extends Throwable> T when(BooleanSupplier condition, ScopedValue.CallableOp<T, X> work)
            throws X {
        BooleanSupplier enclosing = CONDITION.orElse(() -> false);
        return ScopedValue.where(CONDITION, () -> condition.getAsBoolean() || enclosing.getAsBoolean())
                .call(work);
    }

    /** As {@link #when}, for work without a result. */
    public static <X extends Throwable> void during(BooleanSupplier condition, Work<X> work) throws X {
        when(condition, () -> {
            work.run();
            return work;
        });
    }

    /** Does work that no enclosing condition stops. */
    public static void shielded(Runnable work) {
        ScopedValue.where(CONDITION, () -> false).run(work);
    }

    /** Calls {@link #check} at every 64th step of a loop, counted from 1. */
    public static void checkAt(int step) {
        if ((step & 63) == 0) {
            check();
        }
    }

    /** Throws {@link Stopped} if the work should stop. */
    public static void check() {
        if (CONDITION.isBound() && CONDITION.get().getAsBoolean()) {
            throw new Stopped();
        }
    }

    /** Waits for another thread's result, and checks a few times a second. */
    public static <T> T await(Future<T> future) throws ExecutionException, InterruptedException {
        while (true) {
            try {
                return future.get(100, TimeUnit.MILLISECONDS);
            } catch (TimeoutException _) {
                check();
            }
        }
    }
}

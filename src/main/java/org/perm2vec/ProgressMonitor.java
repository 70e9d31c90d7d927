package org.perm2vec;

import java.util.function.Supplier;
import org.perm2vec.internal.base.Monitor;
import org.perm2vec.internal.job.SimulationJob;
import org.perm2vec.internal.simulate.Point;

/** Passes a job's reports to the caller's {@link Progress}. */
record ProgressMonitor(Progress listener) implements Monitor, SimulationJob.Observer {
    @Override
    public void progress(double done, Supplier<String> status) {
        if (!Progress.NONE.equals(listener)) {
            listener.advanced(done, status.get());
        }
    }

    @Override
    public void note(String line) {
        listener.note(line);
    }

    @Override
    public void finished(Point point) {
        listener.finished(new ErrorRate(point));
    }

    @Override
    public boolean cancelled() {
        return listener.cancelled();
    }
}

package org.perm2vec.internal.cli;

import org.perm2vec.internal.backend.Backend;
import org.perm2vec.internal.base.Monitor;
import org.perm2vec.internal.dataset.ShardRunner;
import org.perm2vec.internal.decode.HardwareChoice;
import org.perm2vec.internal.decode.Recipe;
import org.perm2vec.internal.simulate.SegmentRunner;

/** Where {@code simulate} and {@code dataset} do their work. */
public interface Cluster {
    /** This machine. */
    Cluster LOCAL = new Cluster() {
        @Override
        public SegmentRunner segments(Recipe recipe, HardwareChoice hardware, Monitor monitor) {
            return SegmentRunner.local(recipe, hardware.open(recipe, monitor));
        }

        @Override
        public ShardRunner shards(HardwareChoice hardware, Monitor monitor) {
            Backend backend = hardware.openBackend(monitor);
            monitor.note("labelling on " + backend.describe());
            return ShardRunner.local(backend);
        }
    };

    SegmentRunner segments(Recipe recipe, HardwareChoice hardware, Monitor monitor);

    ShardRunner shards(HardwareChoice hardware, Monitor monitor);
}

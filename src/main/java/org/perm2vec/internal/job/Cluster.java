package org.perm2vec.internal.job;

import org.perm2vec.internal.backend.Backend;
import org.perm2vec.internal.base.Monitor;
import org.perm2vec.internal.dataset.ShardRunner;
import org.perm2vec.internal.decode.DecoderSpec;
import org.perm2vec.internal.request.HardwareChoice;
import org.perm2vec.internal.simulate.RangeRunner;

/** Where {@code simulate} and {@code dataset} do their work. */
public interface Cluster {
    /** This machine. */
    Cluster LOCAL = new Cluster() {
        @Override
        public RangeRunner ranges(DecoderSpec spec, HardwareChoice hardware, Monitor monitor) {
            return RangeRunner.local(spec, hardware.open(spec, monitor));
        }

        @Override
        public ShardRunner shards(DecoderSpec spec, HardwareChoice hardware, Monitor monitor) {
            Backend backend = hardware.open(spec, monitor).backend();
            monitor.note("labelling on " + backend.describe());
            return ShardRunner.local(backend);
        }
    };

    RangeRunner ranges(DecoderSpec spec, HardwareChoice hardware, Monitor monitor);

    ShardRunner shards(DecoderSpec spec, HardwareChoice hardware, Monitor monitor);
}

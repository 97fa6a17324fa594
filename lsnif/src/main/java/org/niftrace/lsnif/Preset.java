package org.niftrace.lsnif;

import java.util.Locale;

/** A complete, tested choice of network and training budget. */
public enum Preset {
    /** A narrow network that is queried for one short run of voxels at a time. The fastest. */
    DEFAULT,
    /** As the default, with a finer grid, a wider network and longer training: for mirrors, glass and close-ups. */
    HIGH,
    /** The LSNIF paper's network: 128 wide, queried once for the first 18 voxels of a ray. */
    PAPER,
    /** The paper's low-quality network: 64 wide, with 10 voxels. */
    PAPER_LOW;

    /** The name on the command line, such as {@code paper-low}. */
    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}

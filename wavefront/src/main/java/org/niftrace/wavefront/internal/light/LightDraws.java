package org.niftrace.wavefront.internal.light;

import org.niftrace.wavefront.internal.lanes.Lanes;

/** The uniform numbers with which a block of surfaces sample their lights. It is reused. */
public final class LightDraws {
    /** Chooses among lights. */
    public final Lanes choice = new Lanes();

    /** These two choose a point on the light. */
    public final Lanes u = new Lanes();

    public final Lanes v = new Lanes();
}

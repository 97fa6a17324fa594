package org.niftrace.wavefront.internal.light;

import org.niftrace.wavefront.internal.lanes.Lanes;

/** The uniform numbers with which a block of surfaces sample their lights. It is reused. */
public final class LightDraws {
    /** Chooses among the lights of one kind. */
    public final Lanes choice = new Lanes();

    /** These two choose a point on the light. */
    public final Lanes u = new Lanes();

    public final Lanes v = new Lanes();

    /** Drawn only if {@link LightSelector#needsMoreDraws}: chooses among the kinds, and a third coordinate in a portal. */
    public final Lanes kind = new Lanes();

    public final Lanes w = new Lanes();
}

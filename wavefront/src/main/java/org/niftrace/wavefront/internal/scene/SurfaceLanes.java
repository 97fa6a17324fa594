package org.niftrace.wavefront.internal.scene;

import org.niftrace.lsnif.internal.distance.DistanceMarcher;
import org.niftrace.wavefront.internal.lanes.Lanes;
import org.niftrace.wavefront.internal.lanes.Lanes3;

/** The geometry and base colour of a {@link Surface} for each path of a block. It is reused. */
public final class SurfaceLanes {
    public final Lanes3 position = new Lanes3();
    public final Lanes3 faceNormal = new Lanes3();
    public final Lanes3 normal = new Lanes3();
    public final Lanes3 baseColor = new Lanes3();

    /** 0 unless a model stands for the surface; then the side that the ray came from, as {@link DistanceMarcher} counts. */
    public final Lanes modelledSide = new Lanes();

    /** Whether these surfaces let light through, so that lights behind them matter too. */
    public final boolean transmissive;

    public int count;

    private final Lanes clearance = new Lanes();
    private final Lanes offset = new Lanes();

    public SurfaceLanes(boolean transmissive) {
        this.transmissive = transmissive;
    }

    /** Appends a copy of a surface, and returns its lane. */
    public int add(Surface surface) {
        int lane = count++;
        place(lane, surface);
        normal.set(lane, surface.normal);
        baseColor.set(lane, surface.baseColor);
        modelledSide.set(lane, !surface.modelled ? 0 : surface.front ? DistanceMarcher.FRONT : DistanceMarcher.BACK);
        return lane;
    }

    /** Copies only what {@link Surface#placeOnTriangle} sets. */
    public void place(int lane, Surface surface) {
        position.set(lane, surface.position);
        faceNormal.set(lane, surface.faceNormal);
        clearance.set(lane, surface.clearance);
    }

    /** The starts of rays that leave on the sides that the directions point to. The destination may be the directions. */
    public Lanes3 originTowards(Lanes3 direction, Lanes3 destination) {
        clearance.copySign(faceNormal.dot(direction, offset), offset);
        return faceNormal.mulAdd(offset, position, destination);
    }
}

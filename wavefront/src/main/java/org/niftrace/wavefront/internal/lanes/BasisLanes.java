package org.niftrace.wavefront.internal.lanes;

/** A {@link Basis} for each path of a block. */
public final class BasisLanes {
    private final Lanes3 tangent = new Lanes3();
    private final Lanes3 bitangent = new Lanes3();
    private final Lanes3 normal;
    private final Lanes sign = new Lanes();
    private final Lanes scale = new Lanes();

    /** Follows these unit normals; call {@link #update} when they have changed. */
    public BasisLanes(Lanes3 normal) {
        this.normal = normal;
    }

    public void update() {
        Lanes.ONE.copySign(normal.z, sign);
        sign.add(normal.z, scale).invert().mul(-1);
        Lanes shear = normal.x.mul(normal.y, bitangent.x).mul(scale);
        sign.mul(normal.x, tangent.z).mul(normal.x, tangent.x).mulAdd(scale, Lanes.ONE, tangent.x);
        sign.mul(shear, tangent.y);
        tangent.z.mul(-1);
        normal.y.mul(normal.y, bitangent.y).mulAdd(scale, sign, bitangent.y);
        normal.y.affine(-1, 0, bitangent.z);
    }

    /** The destination must be another object. */
    public Lanes3 toLocal(Lanes3 world, Lanes3 destination) {
        tangent.dot(world, destination.x);
        bitangent.dot(world, destination.y);
        normal.dot(world, destination.z);
        return destination;
    }

    /** The destination must be another object. */
    public Lanes3 toWorld(Lanes3 local, Lanes3 destination) {
        bitangent.mulAdd(local.y, tangent.mul(local.x, destination), destination);
        return normal.mulAdd(local.z, destination, destination);
    }
}

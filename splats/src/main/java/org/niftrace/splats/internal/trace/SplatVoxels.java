package org.niftrace.splats.internal.trace;

import java.util.BitSet;
import org.joml.RoundingMode;
import org.joml.Vector3f;
import org.joml.Vector3i;
import org.niftrace.core.internal.scene.Ellipsoid;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Splats;
import org.niftrace.lsnif.internal.voxel.GridSpace;
import org.niftrace.lsnif.internal.voxel.VoxelGrid;

/** Finds the voxels in which splats may stop a ray. Empty voxels take no room in the model's table. */
final class SplatVoxels {
    /** In standard deviations. The few hits further out are learned in the next voxel that the ray crosses. */
    private static final float REACH = 2.5f;

    private final GridSpace space;
    private final BitSet occupied = new BitSet();
    private final Ellipsoid ellipsoid = new Ellipsoid();
    private final Vector3f halfVoxel;
    private final Vector3f offset = new Vector3f();
    private final Vector3f axis = new Vector3f();

    private SplatVoxels(GridSpace space) {
        this.space = space;
        halfVoxel = new Vector3f(0.5f).div(space.voxelsPerUnit());
    }

    static VoxelGrid of(Splats splats, int resolution) {
        SplatVoxels voxels = new SplatVoxels(GridSpace.around(splats.bounds(), resolution));
        for (int splat = 0; splat < splats.count(); splat++) {
            if (voxels.ellipsoid.set(splats, splat)) {
                voxels.mark();
            }
        }
        return new VoxelGrid(voxels.space, voxels.occupied);
    }

    private void mark() {
        ellipsoid.reachSquared = Math.min(ellipsoid.reachSquared, REACH * REACH);
        Bounds box = ellipsoid.bounds();
        Vector3i low = voxelAt(box.minX(), box.minY(), box.minZ());
        Vector3i high = voxelAt(box.maxX(), box.maxY(), box.maxZ());
        for (int z = low.z; z <= high.z; z++) {
            for (int y = low.y; y <= high.y; y++) {
                for (int x = low.x; x <= high.x; x++) {
                    int bit = VoxelGrid.bit(space.resolution(), x, y, z);
                    if (!occupied.get(bit) && mayTouch(x, y, z)) {
                        occupied.set(bit);
                    }
                }
            }
        }
    }

    /** A conservative test, on the voxel's bounding box in the ellipsoid's own axes. */
    private boolean mayTouch(int x, int y, int z) {
        offset.set(2 * x + 1f, 2 * y + 1f, 2 * z + 1f)
                .mul(halfVoxel)
                .add(space.corner())
                .sub(ellipsoid.center);
        float distanceSquared = 0;
        for (int own = 0; own < 3; own++) {
            float along = Math.abs(ellipsoid.rotation.getColumn(own, axis).dot(offset));
            float deviations = Math.max(0, along - axis.absolute().dot(halfVoxel)) / ellipsoid.scale.get(own);
            distanceSquared += deviations * deviations;
        }
        return distanceSquared <= ellipsoid.reachSquared;
    }

    private Vector3i voxelAt(double x, double y, double z) {
        Vector3f point = space.toGrid(new Vector3f((float) x, (float) y, (float) z));
        return new Vector3i(point, RoundingMode.FLOOR).max(new Vector3i()).min(new Vector3i(space.resolution() - 1));
    }
}

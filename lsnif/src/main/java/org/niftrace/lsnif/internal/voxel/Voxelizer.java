package org.niftrace.lsnif.internal.voxel;

import java.util.BitSet;
import java.util.List;
import org.joml.Vector3f;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.scene.Mesh;

/**
 * Conservative surface voxelization: marks every voxel that a triangle touches, by separating axes
 * (Akenine-Möller 2001, "Fast 3D Triangle-Box Overlap Testing"). One thread's scratch memory.
 */
public final class Voxelizer {
    /** Voxels are grown by this much on each side, which covers the march's rounding. */
    private static final float MARGIN = 2e-3f;

    private static final int RANGE = 1 << 14;

    private final GridSpace space;
    private final BitSet occupied = new BitSet();
    private final Vector3f[] corners = {new Vector3f(), new Vector3f(), new Vector3f()};
    private final Vector3f[] edges = {new Vector3f(), new Vector3f(), new Vector3f()};
    private final Vector3f normal = new Vector3f();
    private final Vector3f center = new Vector3f();
    private final int[] low = new int[3];
    private final int[] high = new int[3];

    private Voxelizer(GridSpace space) {
        this.space = space;
    }

    public static VoxelGrid voxelize(Mesh mesh, int resolution, Workers workers) {
        GridSpace space = GridSpace.around(mesh.bounds(), resolution);
        List<Voxelizer> voxelizers = workers.perWorker(() -> new Voxelizer(space));
        workers.forEachRange(mesh.triangleCount(), RANGE, (from, to, worker) -> {
            for (int triangle = from; triangle < to; triangle++) {
                voxelizers.get(worker).mark(mesh, triangle);
            }
        });
        BitSet occupied = new BitSet();
        voxelizers.forEach(voxelizer -> occupied.or(voxelizer.occupied));
        return new VoxelGrid(space, occupied);
    }

    private void mark(Mesh mesh, int triangle) {
        for (int corner = 0; corner < 3; corner++) {
            space.toGrid(mesh.position(mesh.vertex(triangle, corner), corners[corner]));
        }
        for (int axis = 0; axis < 3; axis++) {
            float first = corners[0].get(axis);
            float second = corners[1].get(axis);
            float third = corners[2].get(axis);
            low[axis] = voxelAt(Math.min(first, Math.min(second, third)) - MARGIN);
            high[axis] = voxelAt(Math.max(first, Math.max(second, third)) + MARGIN);
        }
        for (int z = low[2]; z <= high[2]; z++) {
            for (int y = low[1]; y <= high[1]; y++) {
                for (int x = low[0]; x <= high[0]; x++) {
                    int bit = VoxelGrid.bit(space.resolution(), x, y, z);
                    if (!occupied.get(bit) && touches(x, y, z)) {
                        occupied.set(bit);
                    }
                }
            }
        }
    }

    private int voxelAt(float coordinate) {
        return Scalars.clamp((int) coordinate, 0, space.resolution() - 1);
    }

    /** The box's own three axes need no test, since only voxels within the triangle's bounds come here. */
    private boolean touches(int x, int y, int z) {
        center.set(x + 0.5f, y + 0.5f, z + 0.5f);
        for (int corner = 0; corner < 3; corner++) {
            Vector3f edge = corners[(corner + 1) % 3].sub(corners[corner], edges[corner]);
            if (separates(0, -edge.z, edge.y) || separates(edge.z, 0, -edge.x) || separates(-edge.y, edge.x, 0)) {
                return false;
            }
        }
        edges[0].cross(edges[1], normal);
        return !separates(normal.x, normal.y, normal.z);
    }

    private boolean separates(float x, float y, float z) {
        float reach = (0.5f + MARGIN) * (Math.abs(x) + Math.abs(y) + Math.abs(z));
        float min = Float.POSITIVE_INFINITY;
        float max = Float.NEGATIVE_INFINITY;
        for (Vector3f corner : corners) {
            float along = (corner.x - center.x) * x + (corner.y - center.y) * y + (corner.z - center.z) * z;
            min = Math.min(min, along);
            max = Math.max(max, along);
        }
        return min > reach || max < -reach;
    }
}

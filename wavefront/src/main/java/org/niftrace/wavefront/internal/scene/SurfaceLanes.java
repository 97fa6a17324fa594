package org.niftrace.wavefront.internal.scene;

import java.util.stream.Stream;
import org.joml.Vector3f;
import org.niftrace.wavefront.internal.lanes.BasisLanes;
import org.niftrace.wavefront.internal.lanes.Lanes;
import org.niftrace.wavefront.internal.lanes.Lanes3;

/**
 * The geometry and base colour of a {@link Surface} for each path of a block. Surfaces are placed one by one, and reach the
 * public lanes with {@link #loadPoints} or {@link #loadHits}. It is reused.
 */
public final class SurfaceLanes {
    private static final int ROW = Lanes.COUNT;

    // The rows of what has been placed. In one array, a surface's stores share a single index check.
    private static final int POSITION = 0;
    private static final int FACE_NORMAL = POSITION + 3 * ROW;
    private static final int COLOR = FACE_NORMAL + 3 * ROW;
    private static final int CLEARANCE = COLOR + 3 * ROW;
    private static final int NORMAL = CLEARANCE + ROW;
    private static final int MODELLED = NORMAL + 3 * ROW;
    private static final int PREDICTED_SIDE = MODELLED + ROW;

    public final Lanes3 position = new Lanes3();

    /** In a lane that {@link #isLifted}, this is the normal of the curved surface that the triangle stands for. */
    public final Lanes3 faceNormal = new Lanes3();

    public final Lanes3 normal = new Lanes3();

    /** The base colour of a hit, or the radiance of a point on a light. */
    public final Lanes3 color = new Lanes3();

    /** The side that the ray came from: 1 for the front, and -1 for the back. */
    public final Lanes side = new Lanes();

    /** 1 if a model stands for the surface, and otherwise 0. */
    public final Lanes modelled = new Lanes();

    /** Whether these surfaces let light through, so that lights behind them matter too. */
    public final boolean transmissive;

    public int count;

    private final float[] rows = new float[PREDICTED_SIDE + ROW];
    private final Lanes clearance = new Lanes();
    private final Lanes first = new Lanes();
    private final Lanes second = new Lanes();
    private final Lanes3 bent = new Lanes3();
    private final BasisLanes basis = new BasisLanes(normal);
    private final Lanes3 localFaceNormal = new Lanes3();

    private final TerminatorLift[] lifts =
            Stream.generate(TerminatorLift::new).limit(ROW).toArray(TerminatorLift[]::new);
    private final Lanes lifted = new Lanes();
    private final int[] liftedLanes = new int[ROW];
    private final Vector3f offset = new Vector3f();

    /** How many lifted lanes have been placed since the last load, and how many that one found. */
    private int placedLifts;

    private int loadedLifts;

    public SurfaceLanes(boolean transmissive) {
        this.transmissive = transmissive;
    }

    /** Takes a surface that does not face its ray yet. */
    public void place(int lane, Surface surface, Vector3f color) {
        store(POSITION + lane, surface.position.x, surface.position.y, surface.position.z);
        Vector3f face = surface.faceNormal;
        if (surface.lifted) {
            face = surface.smoothNormal;
            lifts[lane].set(surface.lift);
            liftedLanes[placedLifts++] = lane;
        }
        store(FACE_NORMAL + lane, face.x, face.y, face.z);
        store(COLOR + lane, color.x, color.y, color.z);
        store(NORMAL + lane, surface.normal.x, surface.normal.y, surface.normal.z);
        rows[CLEARANCE + lane] = surface.clearance;
        rows[MODELLED + lane] = surface.modelled ? 1 : 0;
        rows[PREDICTED_SIDE + lane] = surface.predictedSide;
    }

    /** Takes the point of a flat triangle with these weights for its second and third corner. */
    public void place(int lane, FlatTriangle triangle, float u, float v) {
        store(
                POSITION + lane,
                triangle.firstEdgeX() * u + triangle.secondEdgeX() * v + triangle.cornerX(),
                triangle.firstEdgeY() * u + triangle.secondEdgeY() * v + triangle.cornerY(),
                triangle.firstEdgeZ() * u + triangle.secondEdgeZ() * v + triangle.cornerZ());
        store(FACE_NORMAL + lane, triangle.normalX(), triangle.normalY(), triangle.normalZ());
        store(COLOR + lane, triangle.red(), triangle.green(), triangle.blue());
        store(NORMAL + lane, triangle.normalX(), triangle.normalY(), triangle.normalZ());
        rows[CLEARANCE + lane] = triangle.clearance();
        rows[MODELLED + lane] = 0;
        rows[PREDICTED_SIDE + lane] = 0;
    }

    /** Sets what a light needs: the positions, the colours, and the normals of the fronts. */
    public void loadPoints() {
        load(POSITION, position);
        load(FACE_NORMAL, faceNormal);
        load(COLOR, color);
        clearance.load(rows, CLEARANCE, ROW);
        loadedLifts = placedLifts;
        placedLifts = 0;
        lifted.set(Lanes.ZERO);
        for (int index = 0; index < loadedLifts; index++) {
            lifted.set(liftedLanes[index], 1);
        }
    }

    /** Sets all lanes, for rays of these directions, as {@link Surface#faceTheRay} does. */
    public void loadHits(Lanes3 direction) {
        loadPoints();
        load(NORMAL, normal);
        modelled.load(rows, MODELLED, ROW);
        Lanes facing =
                Lanes.ONE.copySign(faceNormal.dot(direction, first), first).mul(-1);
        side.load(rows, PREDICTED_SIDE, ROW).select(side.abs(second), Lanes.ZERO, side, facing);
        faceNormal.mul(facing);
        Lanes shortfall = normal.mul(facing).dot(direction, first).affine(1, Surface.MIN_COSINE);
        direction.mulAdd(shortfall.affine(-1, 0, second), normal, bent).normalize(second);
        normal.select(shortfall, Lanes.ZERO, bent, normal);
    }

    /** The faces' normals in the frames of the shading normals, as {@link BasisLanes} makes them. */
    public Lanes3 localFaceNormals() {
        basis.update();
        return basis.toLocal(faceNormal, localFaceNormal);
    }

    public boolean hasLifts() {
        return loadedLifts > 0;
    }

    /** Whether a lane has a {@link TerminatorLift}. Its rays may cross the triangle that they leave, so they must not skip it. */
    public boolean isLifted(int lane) {
        return lifted.get(lane) > 0;
    }

    /** The starts of rays that leave on the sides that the directions point to. The destination may be the directions. */
    public Lanes3 originTowards(Lanes3 direction, Lanes3 destination) {
        for (int index = 0; index < loadedLifts; index++) {
            int lane = liftedLanes[index];
            bent.set(lane, lifts[lane].offsetTowards(direction.get(lane, offset), clearance.get(lane), offset));
        }
        faceNormal.mulAdd(clearance.copySign(faceNormal.dot(direction, first), first), position, destination);
        return hasLifts() ? destination.select(lifted, Lanes.ZERO, bent.add(position, bent), destination) : destination;
    }

    private void store(int index, float x, float y, float z) {
        rows[index] = x;
        rows[index + ROW] = y;
        rows[index + 2 * ROW] = z;
    }

    private void load(int row, Lanes3 target) {
        target.x.load(rows, row, ROW);
        target.y.load(rows, row + ROW, ROW);
        target.z.load(rows, row + 2 * ROW, ROW);
    }
}

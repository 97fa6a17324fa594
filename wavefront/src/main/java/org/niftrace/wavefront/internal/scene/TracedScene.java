package org.niftrace.wavefront.internal.scene;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.joml.Vector3f;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.internal.scene.GroundPlane;
import org.niftrace.core.internal.scene.TriangleGrid;
import org.niftrace.core.internal.scene.World;
import org.niftrace.core.internal.scene.WorldTileWindow;
import org.niftrace.core.scene.Background;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Environment;
import org.niftrace.core.scene.Ground;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Light;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.core.scene.Splats;
import org.niftrace.lsnif.internal.composite.NeuralPart;
import org.niftrace.lsnif.internal.composite.Proxy;
import org.niftrace.lsnif.internal.model.NeuralModel;

/** A scene's placements at one frame, each with the mesh or the model that rays meet there. Immutable. */
public final class TracedScene {
    /** The square of a greater distance is no float. */
    private static final double FARTHEST = 1e18;

    /** The world point that is the origin of render space. */
    public final Vector3dc origin;

    public final World world;
    public final Environment environment;
    public final Background background;
    public final List<Light> punctualLights;
    /** Null without a tiling. */
    public final @Nullable WorldTileGrid grid;

    /** Found among the exact triangles of the instances outside tiles. */
    public final List<HugeTriangle> hugeTriangles;

    /** The id of the shadow catcher; without one, a number that no ray carries. */
    private final int catcher;

    private final boolean composited;
    private final Shapes shapes;

    /** By number; see {@link World}. Those of a tile are in its own space. */
    private final Placement[] placements;

    public TracedScene(Scene scene, Map<SceneObject, Proxy> modelOfObject, ProgressListener listener) {
        this(scene, originOf(scene), new Shapes(scene.allInstances(), modelOfObject, null, listener));
    }

    private TracedScene(Scene scene, Vector3dc center, Shapes shapes) {
        requireInReach(scene, center);
        origin = center;
        environment = scene.environment();
        background = scene.background();
        composited = isComposited(scene);
        int last = scene.instances().size() - 1;
        catcher = last >= 0 && GroundPlane.isCatcher(scene.instances().get(last)) ? last : Integer.MIN_VALUE;
        punctualLights = scene.lights();
        world = new World(scene, center);
        grid = world.tiles == null ? null : new WorldTileGrid(world.tiles, center);
        this.shapes = shapes;
        placements = new Placement[world.instances.size()];
        for (int number = 0; number < placements.length; number++) {
            Instance instance = world.instances.get(number);
            Vector3dc zero = number < world.untiledCount ? center : new Vector3d();
            placements[number] = new Placement(instance.transform(), zero, shapes.ofInstance.get(number));
        }
        hugeTriangles = HugeTriangle.among(scene.instances(), shapes::exactTrianglesOf, center);
        for (HugeTriangle huge : hugeTriangles) {
            Placement owner = placements[huge.placement()];
            owner.huge = Stream.concat(Stream.of(owner.huge), Stream.of(huge)).toArray(HugeTriangle[]::new);
        }
    }

    /** The camera's position, or else the scene's centre. */
    public static Vector3dc originOf(Scene scene) {
        return scene.camera()
                .map(Camera::position)
                .orElseGet(() -> scene.bounds().isEmpty()
                        ? new Vector3d()
                        : scene.bounds().center());
    }

    /** Another frame of the same scene, with the origin of its render space. An object that both frames show must keep its proxy. */
    public TracedScene movedTo(Scene frame, Map<SceneObject, Proxy> modelOfObject, Vector3dc center) {
        List<Instance> instances = frame.allInstances();
        return new TracedScene(
                frame,
                center,
                shapes.areOf(instances) ? shapes : new Shapes(instances, modelOfObject, shapes, ProgressListener.NONE));
    }

    /** An edited scene, or one with other proxies. It keeps what it can of what that scene shows, and nothing else. */
    public TracedScene changedTo(Scene frame, Map<SceneObject, Proxy> modelOfObject, Vector3dc center) {
        Shapes changed = new Shapes(frame.allInstances(), modelOfObject, shapes, ProgressListener.NONE);
        changed.forgetUnshown();
        return new TracedScene(frame, center, changed);
    }

    /** Whether a scene's film leaves out its background or its ground, for the compositor. */
    public static boolean isComposited(Scene scene) {
        return !scene.background().equals(Background.ENVIRONMENT)
                || scene.ground().kind() == Ground.Kind.SHADOW;
    }

    public boolean isComposited() {
        return composited;
    }

    public boolean hasCatcher() {
        return catcher >= 0;
    }

    /** Without a shadow catcher, a negative number that no ray carries. */
    public int catcher() {
        return catcher;
    }

    public boolean isCatcher(int id) {
        return id == catcher;
    }

    /** The shapes whose BVHs are worth keeping: its own, and those that other frames show. */
    Collection<ExactShape> knownShapes() {
        return shapes.knownExact.values();
    }

    /** Whether its instances differ from those of another frame in no more than their transforms. */
    public boolean hasShapesOf(TracedScene other) {
        return shapes.equals(other.shapes);
    }

    public int placementCount() {
        return placements.length;
    }

    /** Takes an instance's id or its placement's number; see {@link World}. */
    public Placement placement(int id) {
        return placements[world.numberOf(id)];
    }

    /** Takes a ray from render space to an instance's object space, as another ray. */
    public Ray toObject(int id, Ray ray, Ray destination) {
        if (id < world.untiledCount) {
            return ray.transform(placements[id].toObject, destination);
        }
        ray.origin.sub(tileCenter(id, destination.origin), destination.origin);
        return destination
                .set(destination.origin, ray.direction, ray.maxDistance)
                .transform(placement(id).toObject, destination);
    }

    /** Takes a surface that lies on a triangle of an instance's placement to render space. */
    public void moveToTile(int id, Surface surface) {
        if (id >= world.untiledCount) {
            surface.moveBy(tileCenter(id, surface.offset));
        }
    }

    /** Takes a point from render space to an instance's object space, as another vector. */
    Vector3f toObject(int id, Vector3f point, Vector3f destination) {
        point.sub(id < world.untiledCount ? destination.zero() : tileCenter(id, destination), destination);
        return placement(id).toObject.transformPosition(destination);
    }

    public List<Placement> placements() {
        return List.of(placements);
    }

    /** The numbers of the placements in no tile that have models, or of those that have a BVH. One may have both. */
    public int[] placementNumbers(boolean neural) {
        return among(IntStream.range(0, world.untiledCount), neural);
    }

    /** The same for each kind of tile. */
    public List<int[]> numbersByKind(boolean neural) {
        WorldTileWindow tiles = world.requireTiles();
        return IntStream.range(0, tiles.kinds())
                .mapToObj(kind -> among(tiles.numbersOf(kind), neural))
                .toList();
    }

    /** The box around the neural or the exact placements of all kinds of tile; empty if there are none. */
    public Bounds commonBox(boolean neural) {
        return grid == null
                ? Bounds.EMPTY
                : grid.around(numbersByKind(neural).stream()
                        .flatMapToInt(Arrays::stream)
                        .mapToObj(number -> boundsOf(number, neural)));
    }

    /** The distinct sets of triangles that need a BVH, by number. */
    public List<ExactShape> exactShapes() {
        return shapes.exact;
    }

    /** The distinct proxies, by shape number. */
    public List<Proxy> proxies() {
        return shapes.models;
    }

    /** The parts of all proxies, by number. */
    public List<NeuralPart> parts() {
        return shapes.parts;
    }

    /** The distinct models of those parts. */
    public List<NeuralModel> models() {
        return parts().stream().map(NeuralPart::model).distinct().toList();
    }

    /** The distinct splats that have no model. Their numbers follow those of the proxies, and of the parts. */
    public List<Splats> exactSplats() {
        return shapes.exactSplats;
    }

    /** Whether any instance shows such a material. */
    public boolean hasMaterial(Predicate<Material> wanted) {
        return Stream.of(placements)
                .map(placement -> placement.shadedMesh)
                .distinct()
                .anyMatch(mesh -> mesh.materials().stream().anyMatch(wanted));
    }

    /** The memory of the models, and of the grids through which their hits read textures. */
    public long modelBytes() {
        return Proxy.bytesOf(proxies())
                + shapes.triangleGrids.values().stream()
                        .mapToLong(TriangleGrid::bytes)
                        .sum();
    }

    /** The box in render space around a placement's models or splats, or around its exact triangles. */
    public Bounds boundsOf(int number, boolean neural) {
        Placement placement = placements[number];
        if (!neural) {
            return placement.inRenderSpace(
                    shapes.exact.get(placement.exactShape).bounds());
        }
        return placement.inRenderSpace(
                placement.proxy != null ? placement.proxy.bounds() : placement.shadedMesh.mesh.bounds());
    }

    private int[] among(IntStream numbers, boolean neural) {
        return numbers.filter(
                        number -> neural ? placements[number].neural : placements[number].exactShape != Placement.NONE)
                .toArray();
    }

    private Vector3f tileCenter(int id, Vector3f destination) {
        WorldTileGrid tiles = Objects.requireNonNull(grid);
        return tiles.centerOf(tiles.window.columnOf(id), tiles.window.rowOf(id), destination);
    }

    /** Throws a {@link BadInputException} if a still scene reaches too far from an origin for floats. */
    public static void requireInReach(Scene scene, Vector3dc origin) {
        List<Instance> instances = scene.allInstances();
        Vector3dc tileCenter = new Vector3d();
        for (int number = 0; number < instances.size(); number++) {
            requireInReach(instances.get(number), number < scene.instances().size() ? origin : tileCenter);
        }
    }

    private static void requireInReach(Instance instance, Vector3dc origin) {
        Bounds box = instance.bounds();
        if (!(box.center().distance(origin) + box.diagonal() < FARTHEST)) {
            throw new BadInputException("an instance of " + instance.object().name()
                    + " reaches over 1e18 from the camera, which is the limit");
        }
    }
}

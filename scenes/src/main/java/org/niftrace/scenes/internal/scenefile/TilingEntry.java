package org.niftrace.scenes.internal.scenefile;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.Tiling;
import org.niftrace.formats.internal.json.JsonObject;
import org.niftrace.formats.internal.json.JsonValue;

/** A scene file's tiling, before its assets are loaded. */
record TilingEntry(JsonValue source, Tiling layout, List<List<InstanceEntry>> tiles) {

    static TilingEntry read(JsonValue value, Map<String, MaterialEntry> materials) {
        JsonObject keys = SceneKeys.TILING.of(value);
        List<List<InstanceEntry>> tiles = keys.required("tiles").asArray().stream()
                .map(tile -> SceneKeys.TILE
                        .of(tile)
                        .listed("instances", instance -> InstanceEntry.read(instance, materials)))
                .toList();
        double[] size = keys.required("size").asNumbers(2);
        Tiling endless =
                value.checked(() -> Tiling.endless(size[0], size[1], Collections.nCopies(tiles.size(), List.of())));
        Tiling seeded = keys.optional("seed")
                .map(seed -> seed.checked(() -> endless.withSeed(seedOf(seed))))
                .orElse(endless);
        Tiling counted =
                keys.optional("count").map(count -> counted(seeded, count)).orElse(seeded);
        return new TilingEntry(
                value,
                keys.optional("far")
                        .map(far -> far.checked(() -> counted.withFar(far.asDouble())))
                        .orElse(counted),
                tiles);
    }

    static JsonMembers write(Tiling tiling, Function<List<Instance>, List<JsonMembers>> instances) {
        return new JsonMembers()
                .put("size", List.of(tiling.sizeX(), tiling.sizeZ()))
                .put("seed", tiling.seed(), 0L)
                .put("count", List.of(tiling.countX(), tiling.countZ()), List.of(Tiling.ENDLESS, Tiling.ENDLESS))
                .put("far", tiling.far())
                .put(
                        "tiles",
                        tiling.tiles().stream()
                                .map(tile -> new JsonMembers().put("instances", instances.apply(tile)))
                                .toList());
    }

    Tiling load(SceneFileAssets loader, ProgressListener listener) {
        List<Scene> placed = tiles.stream().map(loader::place).toList();
        if (placed.stream().anyMatch(tile -> !tile.lights().isEmpty())) {
            listener.warning(String.valueOf(
                    source.error("the point, spot and directional lights inside a tile's assets are left out")
                            .getMessage()));
        }
        return layout.withTiles(placed.stream().map(Scene::instances).toList());
    }

    private static long seedOf(JsonValue value) {
        double seed = value.asDouble();
        if (seed != Math.rint(seed)) {
            throw value.error("the seed must be a whole number");
        }
        return (long) seed;
    }

    private static Tiling counted(Tiling tiling, JsonValue value) {
        double[] count = value.asNumbers(2);
        if (Arrays.stream(count).anyMatch(tiles -> tiles != Math.rint(tiles) || tiles < 1)) {
            throw value.error("a count must be a whole number of 1 or more; leave it out for an endless world");
        }
        return value.checked(() -> tiling.withCount((int) count[0], (int) count[1]));
    }
}

// The tiling around the camera: decoding instance ids, and walking a ray through the tiles. See WorldTileWindow.java
// and WorldTileWalker.java.
#pragma once

#include "bvh/BvhWalker.cuh"
#include "core/Directions.cuh"
#include "core/Hashes.cuh"

struct TilePlace {
    int column;
    int row;

    __device__ static TilePlace of(const Tiles& tiles, int id) {
        int place = (id - tiles.firstId) >> tiles.numberBits;
        return {tiles.minColumn + (place & ((1 << tiles.columnBits) - 1)), tiles.minRow + (place >> tiles.columnBits)};
    }

    __device__ Vec3 center(const Tiles& tiles) const {
        return tiles.middle + Vec3{column * tiles.sizeX, 0, row * tiles.sizeZ};
    }

    __device__ int idOffset(const Tiles& tiles) const {
        return ((row - tiles.minRow) << tiles.columnBits | (column - tiles.minColumn)) << tiles.numberBits;
    }

    // Which of the tiling's kinds of tile is here; -1 beyond the far distance.
    __device__ int kind(const Tiles& tiles) const {
        unsigned long long key = combine(combine(tiles.seedKey, tiles.middleColumn + column), tiles.middleRow + row);
        return abs(column) > tiles.reach[abs(row)] ? -1 : static_cast<int>(key * tiles.kinds >> 32);
    }
};

__device__ inline int numberOf(const Scene& scene, int id) {
    const Tiles& tiles = scene.tiles;
    return id < tiles.firstId ? id : tiles.firstId + ((id - tiles.firstId) & ((1 << tiles.numberBits) - 1));
}

// For an instance in a tile, the placement is relative to the tile's centre.
__device__ inline const Placement& placementOf(const Scene& scene, int id) {
    return scene.placements[numberOf(scene, id)];
}

// The translation from an instance's placement to render space.
__device__ inline Vec3 offsetOf(const Scene& scene, int id) {
    return id < scene.tiles.firstId ? splat(0) : TilePlace::of(scene.tiles, id).center(scene.tiles);
}

__device__ inline Ray transform(const Transform& matrix, const Ray& ray) {
    return {transformPosition(matrix, ray.origin), transformDirection(matrix, ray.direction), ray.maxDistance};
}

__device__ inline Ray inObjectSpace(const Scene& scene, int id, Ray ray) {
    ray.origin = ray.origin - offsetOf(scene, id);
    return transform(placementOf(scene, id).toObject, ray);
}

// Steps through the columns (X) or rows (Z) of tiles that a ray may touch, with its entry and exit distance for each.
struct TileAxis {
    float lower;
    float upper;
    float size;
    int first;
    int last;
    float origin;
    float direction;
    float inverse;
    int place;
    int remaining;

    __device__ void cover(float from, float to) {
        using java::WorldTileWalker::WIDER;
        float start = origin + from * direction;
        float end = origin + to * direction;
        int low = static_cast<int>(clamp(ceilf((fminf(start, end) - upper) / size - WIDER), first * 1.f, last + 1.f));
        int high = static_cast<int>(clamp(floorf((fmaxf(start, end) - lower) / size + WIDER), first - 1.f, last * 1.f));
        remaining = from <= to ? high - low + 1 : 0;
        place = inverse < 0 ? high + 1 : low - 1;
    }

    __device__ bool advance() {
        place += inverse < 0 ? -1 : 1;
        return remaining-- > 0;
    }

    __device__ float entry() const { return (place * size + (inverse < 0 ? upper : lower) - origin) * inverse; }

    __device__ float exit() const { return (place * size + (inverse < 0 ? lower : upper) - origin) * inverse; }
};

// Like walk(), over the tiles that the ray enters within a band of distances. The visitor gets instance ids.
template <class Visitor>
__device__ inline void walkTiles(
    const Tiles& tiles, const WorldTileLevels& levels, Band band, const Ray& ray, Visitor visit) {
    if (!levels.byKind) {
        return;
    }
    RayBoxQuery test({ray.origin - tiles.middle, ray.direction});
    const Box& box = levels.box;
    float toFloor = (box.lower.y - test.origin.y) * test.inverse.y;
    float toCeiling = (box.upper.y - test.origin.y) * test.inverse.y;
    float entry = fmaxf(0, fminf(toFloor, toCeiling));
    float exit = fminf(fminf(fmaxf(toFloor, toCeiling), FLT_MAX), fminf(band.end, ray.maxDistance));
    TileAxis columns = {
        box.lower.x,
        box.upper.x,
        tiles.sizeX,
        tiles.minColumn,
        tiles.maxColumn,
        test.origin.x,
        ray.direction.x,
        test.inverse.x};
    TileAxis rows = {
        box.lower.z,
        box.upper.z,
        tiles.sizeZ,
        tiles.minRow,
        tiles.maxRow,
        test.origin.z,
        ray.direction.z,
        test.inverse.z};
    float start = fminf(fmaxf(entry, band.start), FLT_MAX);
    bool keepWalking = true;
    columns.cover(start, exit);
    while (keepWalking && columns.advance() && columns.entry() <= ray.maxDistance) {
        rows.cover(fminf(fmaxf(start, columns.entry()), FLT_MAX), fminf(fminf(exit, ray.maxDistance), columns.exit()));
        while (keepWalking && rows.advance() && rows.entry() <= ray.maxDistance) {
            float distance = fmaxf(entry, fmaxf(columns.entry(), rows.entry()));
            TilePlace place = {columns.place, rows.place};
            int kind = place.kind(tiles);
            if (distance >= band.start && distance < band.end && kind >= 0) {
                Ray inTile = {ray.origin - place.center(tiles), ray.direction, ray.maxDistance};
                walk(levels.byKind[kind], inTile, [&](int number) {
                    keepWalking = visit(number + place.idOffset(tiles));
                    inTile.maxDistance = ray.maxDistance;
                    return keepWalking;
                });
            }
        }
    }
}

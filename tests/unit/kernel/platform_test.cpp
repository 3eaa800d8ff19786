// What the engine asks of the system.

#include <catch2/catch.hpp>
#include <filesystem>
#include <fstream>

#include "engine/platform/files.hpp"
#include "engine/platform/growing_region.hpp"
#include "engine/platform/pages.hpp"

namespace xeval::core::platform {
namespace {

TEST_CASE("only the system's pages that lie wholly in a range are given back") {
  std::byte* chunk = map_chunk();
  constexpr std::size_t kib = 1024;
  CHECK(whole_pages({chunk + 16 * kib, 48 * kib}, 64 * kib).empty());
  CHECK(whole_pages({chunk, 48 * kib}, 64 * kib).empty());
  const Bytes inner = whole_pages({chunk + 48 * kib, 96 * kib}, 64 * kib);
  CHECK((inner.data() == chunk + 64 * kib && inner.size() == 64 * kib));

  const std::size_t page = page_size();
  std::fill_n(chunk, 3 * page, std::byte{1});
  discard({chunk + 1, 3 * page - 2});
  CHECK(std::count(chunk, chunk + 3 * page, std::byte{1}) == static_cast<std::ptrdiff_t>(2 * page));
  CHECK(chunk[page] == std::byte{0});
  unmap_chunk(chunk);
}

TEST_CASE("regions grow side by side without moving, and no further than their capacity") {
  constexpr std::size_t most = std::size_t{8} << 20;
  GrowingRegion first(most);
  GrowingRegion second(most);
  for (int round = 0; round < 2; ++round) {
    for (GrowingRegion* region : {&first, &second}) {
      region->start()[0] = std::byte{7};
      region->grow_to(most);
      region->start()[most - 1] = std::byte{9};
      CHECK_THROWS_AS(region->grow_to(most + 1), std::bad_alloc);
      region->shrink_to(1);
      CHECK(region->start()[0] == std::byte{7});
    }
  }
}

TEST_CASE("a link that takes the place of a part of a resolved path leads nowhere") {
  namespace fs = std::filesystem;
  std::string name = fs::temp_directory_path() / "xeval-XXXXXX";
  REQUIRE(mkdtemp(name.data()) != nullptr);
  const fs::path root = fs::canonical(name);
  for (const char* folder : {"granted", "other"}) {
    fs::create_directory(root / folder);
    std::ofstream(root / folder / "file") << folder;
  }
  const std::string path = resolve_path(root / "granted/./file").value();
  const File found_before = File::exactly_at(path).value();
  CHECK(found_before.read(100) == "granted");

  SECTION("the folder") {
    fs::rename(root / "granted", root / "moved");
    fs::create_directory_symlink(root / "other", root / "granted");
    CHECK(found_before.read(100) == "granted");
  }
  SECTION("the file") {
    fs::remove(path);
    fs::create_symlink(root / "other/file", path);
    CHECK_FALSE(found_before.read(100));
  }
  CHECK_FALSE(File::exactly_at(path));
  CHECK(File::at(path).value().read(100) == "other");
  fs::remove_all(root);
}

}  // namespace
}  // namespace xeval::core::platform

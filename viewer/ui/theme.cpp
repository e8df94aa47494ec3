#include "ui/theme.hpp"

#include <array>
#include <cmath>
#include <filesystem>
#include <initializer_list>
#include <span>
#include <system_error>

namespace taut::viewer {
namespace {

constexpr std::array kRegularFiles = {"/usr/share/fonts/opentype/inter/Inter-Regular.otf",
                                      "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf"};
constexpr std::array kBoldFiles = {"/usr/share/fonts/opentype/inter/Inter-SemiBold.otf",
                                   "/usr/share/fonts/truetype/dejavu/DejaVuSans-Bold.ttf"};

void add_font(std::span<const char* const> files, float pixels) {
  // Latin, Greek, Cyrillic, punctuation, indices and mathematical signs.
  static constexpr std::array<ImWchar, 9> kGlyphs = {0x20,   0x17f,  0x391,  0x45f, 0x2010,
                                                     0x209c, 0x2212, 0x2265, 0};
  ImFontAtlas& atlas = *ImGui::GetIO().Fonts;
  ImFontConfig config;
  config.SizePixels = std::round(pixels);
  config.OversampleH = 2;
  config.RasterizerMultiply = 1.15F;
  for (const char* file : files) {
    if (std::error_code error; std::filesystem::exists(file, error)) {
      atlas.AddFontFromFileTTF(file, config.SizePixels, &config, kGlyphs.data());
      return;
    }
  }
  atlas.AddFontDefault(&config);
}

}  // namespace

void apply_theme() {
  ImGuiStyle& style = ImGui::GetStyle();
  style.WindowPadding = {14, 10};
  style.FramePadding = {8, 3};
  style.ItemSpacing = {8, 6};
  style.ItemInnerSpacing = {6, 4};
  style.WindowBorderSize = 0;
  style.FrameRounding = style.GrabRounding = style.ChildRounding = style.PopupRounding = 4;
  style.GrabMinSize = 6;
  style.ScrollbarSize = 10;
  style.AntiAliasedLinesUseTex = false;
  const auto paint = [&](std::initializer_list<ImGuiCol> parts, ImU32 colour) {
    for (const ImGuiCol part : parts) {
      style.Colors[part] = ImGui::ColorConvertU32ToFloat4(colour);
    }
  };
  paint({ImGuiCol_Text}, theme::kText);
  paint({ImGuiCol_TextDisabled}, theme::kFaint);
  paint({ImGuiCol_WindowBg}, theme::kPanel);
  paint({ImGuiCol_MenuBarBg, ImGuiCol_ChildBg, ImGuiCol_TitleBg, ImGuiCol_TitleBgActive}, theme::kBar);
  paint({ImGuiCol_PopupBg}, IM_COL32(28, 32, 42, 255));
  paint({ImGuiCol_Border, ImGuiCol_Separator, ImGuiCol_ScrollbarGrab}, theme::kRule);
  paint({ImGuiCol_FrameBg, ImGuiCol_Button}, IM_COL32(38, 43, 56, 255));
  paint({ImGuiCol_FrameBgHovered, ImGuiCol_FrameBgActive, ImGuiCol_ButtonHovered, ImGuiCol_HeaderHovered},
        IM_COL32(52, 60, 77, 255));
  paint({ImGuiCol_ButtonActive, ImGuiCol_Header, ImGuiCol_HeaderActive, ImGuiCol_TextSelectedBg},
        theme::kAccentFill);
  paint({ImGuiCol_CheckMark, ImGuiCol_SliderGrab, ImGuiCol_SliderGrabActive}, theme::kAccent);
  paint({ImGuiCol_ScrollbarBg}, 0);
  paint({ImGuiCol_ModalWindowDimBg}, IM_COL32(0, 0, 0, 130));
}

void load_fonts(float density) {
  ImGuiIO& io = ImGui::GetIO();
  io.Fonts->Clear();
  add_font(kRegularFiles, 16 * density);
  add_font(kRegularFiles, 14 * density);
  add_font(kBoldFiles, 14 * density);
  add_font(kBoldFiles, 24 * density);
  io.FontGlobalScale = 1 / density;
}

ImFont* font(Font which) { return ImGui::GetIO().Fonts->Fonts[static_cast<int>(which)]; }

}  // namespace taut::viewer

<?xml version='1.0' encoding='UTF-8' standalone='yes' ?>
<hierarchy index="0" class="hierarchy" rotation="0" width="1080" height="1920">
  <android.view.ViewGroup index="0" class="android.view.ViewGroup" text="" resource-id="sign-in-form" clickable="false" enabled="true" bounds="[0,72][1080,1920]" displayed="true">
    <android.widget.TextView index="0" class="android.widget.TextView" text="Sign in" heading="true" clickable="false" enabled="true" bounds="[48,120][1032,216]" displayed="true" />
    <android.widget.TextView index="1" class="android.widget.TextView" text="Email" clickable="false" enabled="true" bounds="[48,252][1032,309]" displayed="true" />
    <android.widget.EditText index="2" class="android.widget.EditText" text="ada@example.com" content-desc="Email" clickable="true" enabled="true" password="false" bounds="[48,309][1032,453]" displayed="true" />
    <android.widget.TextView index="3" class="android.widget.TextView" text="Password" clickable="false" enabled="true" bounds="[48,489][1032,546]" displayed="true" />
    <android.widget.EditText index="4" class="android.widget.EditText" text="•••••••••••••••" content-desc="Password" clickable="true" enabled="true" password="true" bounds="[48,546][1032,690]" displayed="true" />
    <android.widget.TextView index="5" class="android.widget.TextView" text="Wrong password" clickable="false" enabled="true" bounds="[48,726][1032,783]" displayed="true" />
    <android.widget.Button index="6" class="android.widget.Button" text="" content-desc="Sign in" clickable="true" enabled="true" bounds="[48,819][1032,963]" displayed="true">
      <android.widget.TextView index="0" class="android.widget.TextView" text="Sign in" clickable="false" enabled="true" bounds="[471,862][609,919]" displayed="true" />
    </android.widget.Button>
  </android.view.ViewGroup>
</hierarchy>

<?xml version="1.0" encoding="UTF-8"?>
<AppiumAUT>
  <XCUIElementTypeOther type="XCUIElementTypeOther" name="sign-in-form" label="Sign in Email Password Wrong password Sign in" enabled="true" visible="true" accessible="false" x="0" y="59" width="393" height="793" index="0">
    <XCUIElementTypeStaticText type="XCUIElementTypeStaticText" value="Sign in" name="Sign in" label="Sign in" traits="Header" enabled="true" visible="true" accessible="true" x="16" y="75" width="361" height="29" index="0"/>
    <XCUIElementTypeStaticText type="XCUIElementTypeStaticText" value="Email" name="Email" label="Email" enabled="true" visible="true" accessible="true" x="16" y="116" width="361" height="17" index="1"/>
    <XCUIElementTypeTextField type="XCUIElementTypeTextField" value="ada@example.com" name="Email" label="Email" enabled="true" visible="true" accessible="true" x="16" y="133" width="361" height="48" index="2"/>
    <XCUIElementTypeStaticText type="XCUIElementTypeStaticText" value="Password" name="Password" label="Password" enabled="true" visible="true" accessible="true" x="16" y="193" width="361" height="17" index="3"/>
    <XCUIElementTypeSecureTextField type="XCUIElementTypeSecureTextField" value="•••••••••••••••" name="Password" label="Password" enabled="true" visible="true" accessible="true" x="16" y="210" width="361" height="48" index="4"/>
    <XCUIElementTypeStaticText type="XCUIElementTypeStaticText" value="Wrong password" name="Wrong password" label="Wrong password" enabled="true" visible="true" accessible="true" x="16" y="270" width="361" height="17" index="5"/>
    <XCUIElementTypeButton type="XCUIElementTypeButton" name="Sign in" label="Sign in" enabled="true" visible="true" accessible="true" x="16" y="299" width="361" height="48" index="6"/>
    <XCUIElementTypeActivityIndicator type="XCUIElementTypeActivityIndicator" name="Signing in" label="Signing in" enabled="true" visible="false" accessible="true" x="186" y="359" width="20" height="20" index="7"/>
  </XCUIElementTypeOther>
</AppiumAUT>
